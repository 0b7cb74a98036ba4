/* Replays events through the real allocator.
 *
 * The allocator is compiled into this file, so that its calls are inlined and
 * its private lookups are at hand.  fitting/replay_library.py mirrors the structs.
 */
#define DUK_ALLOC_POOL_STANDALONE
#define DUK_ALLOC_POOL_ARENA
#define DUK__POOL_SHORT_LINKS

#include <stdlib.h>

#include "duk_alloc_arena.c"   /* NOLINT(bugprone-suspicious-include) */
#include "duk_alloc_inspect.c" /* NOLINT(bugprone-suspicious-include) */
#include "duk_alloc_pool.c"    /* NOLINT(bugprone-suspicious-include) */
#include "event.h"

/* The first member makes a heap its own udata. */
typedef struct {
	duk_pool_global global;
	char *region;
	void **blocks;
	const pool_refusal *refusals; /* those that are still to come */
	size_t refusal_count;
	duk_pool_state states[];
} replay_heap;

typedef struct {
	uint64_t count; /* blocks; for the arena, its bytes */
	uint64_t used;  /* in the same unit */
	uint64_t peak_used;
	uint64_t requests; /* for which this row comes first */
	uint64_t misses;   /* of those, served elsewhere or not at all */
	uint64_t waste_bytes;
} row_use;

/* The moment of a stretch of events at which most bytes were live. */
typedef struct {
	uint64_t event;
	uint64_t live_bytes;
	uint64_t waste_bytes;
} use_sample;

void replay_close(replay_heap *heap) {
	free(heap->region);
	free((void *) heap->blocks);
	free(heap);
}

/* NULL if init refuses the table or the host is out of memory. */
replay_heap *replay_open(const duk_pool_config *configs, int rows, size_t region_bytes, size_t block_count) {
	replay_heap *heap = (replay_heap *) malloc(sizeof(*heap) + sizeof(duk_pool_state) * (size_t) rows);

	if (heap == NULL) {
		return NULL;
	}
	heap->refusal_count = 0;
	heap->region = (char *) malloc(region_bytes);
	heap->blocks = (void **) calloc(block_count + 1, sizeof(void *));
	if (heap->blocks == NULL ||
	    duk_alloc_pool_init(heap->region, region_bytes, configs, heap->states, rows, &heap->global) == NULL) {
		replay_close(heap);
		return NULL;
	}
	return heap;
}

/* Has the next replay make these calls too, each before its event. */
void replay_add_refusals(replay_heap *heap, const pool_refusal *refusals, size_t count) {
	heap->refusals = refusals;
	heap->refusal_count = count;
}

const char *replay_refusal(const duk_pool_config *configs, int rows, size_t region_bytes) {
	static const uint64_t aligned = 0;
	return duk_alloc_pool_init_error((const char *) &aligned, region_bytes, configs, rows);
}

/* duk_alloc_pool(), inline. */
DUK__POOL_HOT void *take(replay_heap *heap, size_t size) {
	void *cached = duk__take_cached(&heap->global, size);
	return cached != NULL ? cached : duk__take(&heap->global, size);
}

DUK__POOL_HOT int apply(replay_heap *heap, pool_event event) {
	void **block = &heap->blocks[event.block];

	if (event.size == 0) {
		(void) duk__give_back(&heap->global, *block);
		*block = NULL;
		return 1;
	}
	void *placed = *block == NULL ? take(heap, event.size) : duk_realloc_pool(heap, *block, event.size);
	if (placed != NULL) {
		*block = placed;
	}
	return placed != NULL;
}

/* The next call that the device was refused before this event, or NULL.  Only a cache is changed by such a
 * call, so without one they are all left out.
 */
DUK__POOL_HOT const pool_refusal *next_refusal(replay_heap *heap, size_t event) {
	if (!DUK__CACHE || heap->refusal_count == 0 || heap->refusals->event > event) {
		return NULL;
	}
	heap->refusal_count--;
	return heap->refusals++;
}

/* A heap other than the device's may serve the call.  The log goes on without that memory, so it is given
 * back. */
static void repeat_refusal(replay_heap *heap, const pool_refusal *refusal) {
	size_t size = refusal->size < SIZE_MAX ? (size_t) refusal->size : SIZE_MAX;

	if (refusal->block == POOL_NO_BLOCK) {
		duk_free_pool(heap, duk_alloc_pool(heap, size));
	} else {
		void **block = &heap->blocks[refusal->block];
		size_t capacity = duk__capacity(&heap->global, *block);
		void *grown = duk_realloc_pool(heap, *block, size);
		void *shrunk = grown == NULL ? NULL : duk_realloc_pool(heap, grown, capacity);
		*block = shrunk != NULL ? shrunk : grown != NULL ? grown : *block;
	}
}

/* This and the other replays return how many events succeeded. */
size_t replay_run(replay_heap *heap, const pool_event *events, size_t count) {
	for (size_t i = 0; i < count; i++) {
		for (const pool_refusal *refusal; (refusal = next_refusal(heap, i)) != NULL;) {
			repeat_refusal(heap, refusal);
		}
		if (!apply(heap, events[i])) {
			return i;
		}
	}
	return count;
}

static size_t arena_bytes_for(size_t granules) {
	duk__arena arena = {.end = {0}};
	size_t bytes = (granules * DUK__GRANULE + granules / DUK__MARKS_A_BYTE) / DUK__GRANULE * DUK__GRANULE;

	for (bytes = bytes < DUK_POOL_MIN_ARENA_BYTES ? DUK_POOL_MIN_ARENA_BYTES : bytes;;
	     bytes += DUK__GRANULE) {
		arena.end.value = (uint32_t) duk__end_for(bytes);
		if (duk__end(&arena) - duk__first_place(&arena) >= granules) {
			return bytes;
		}
	}
}

/* The smallest arena that serves the events beside this heap's pools, or 0 if that
 * is more than `ceiling`.  One replay tells, because placement does not depend on
 * the size of the top; by address it does.  The heap's own arena must be ample.
 * Adds the requests that the arena served to `arena_requests`.
 */
size_t replay_arena_need(replay_heap *heap, const pool_event *events, size_t count, size_t ceiling,
                         size_t *restrict arena_requests) {
	const duk__arena *arena = duk__pool_arena(&heap->global);
	size_t first = duk__first_place(arena);
	size_t highest = first;

	for (size_t i = 0; i < count; i++) {
		if (!apply(heap, events[i])) {
			return 0;
		}
		*arena_requests +=
			events[i].size != 0 && !duk__pool_in_pools(&heap->global, heap->blocks[events[i].block]);
		if (duk__top(arena) > highest) {
			highest = duk__top(arena);
			if ((highest - first) * DUK__GRANULE > ceiling - ceiling / DUK__GROUP_BYTES) {
				return 0;
			}
		}
	}
	size_t need = arena_bytes_for(highest - first);
	return need <= ceiling ? need : 0;
}

static size_t row_holding(const duk_pool_global *global, const void *block) {
	return duk__pool_in_pools(global, block)
	           ? (size_t) (duk__row_of_block(global, (const char *) block) - global->states)
	           : (size_t) global->num_pools - 1;
}

/* Adds a block to the figures, or with `sign` -1 takes it off. */
static void account(const duk_pool_global *global, const void *block, uint32_t size, uint64_t sign,
                    row_use *rows, use_sample *now) {
	if (block == NULL) {
		return;
	}
	row_use *row = &rows[row_holding(global, block)];
	uint64_t capacity = duk__capacity(global, block);
	row->used += sign * (duk__pool_in_pools(global, block) ? 1 : capacity);
	row->peak_used = row->used > row->peak_used ? row->used : row->peak_used;
	row->waste_bytes += sign * (capacity - size);
	now->waste_bytes += sign * (capacity - size);
	now->live_bytes += sign * size;
}

static void count_request(const duk_pool_global *global, uint32_t size, const void *block, row_use *rows) {
	const duk_pool_state *own = duk__row_for_size(global, size);

	if (own != NULL || global->duk__has_arena) {
		size_t row = own != NULL ? (size_t) (own - global->states) : (size_t) global->num_pools - 1;
		rows[row].requests++;
		rows[row].misses += block == NULL || row_holding(global, block) != row;
	}
}

static void watch_refusal(replay_heap *heap, const pool_refusal *refusal, const uint32_t *sizes,
                          row_use *rows, use_sample *now) {
	if (refusal->block == POOL_NO_BLOCK) {
		repeat_refusal(heap, refusal);
		return;
	}
	account(&heap->global, heap->blocks[refusal->block], sizes[refusal->block], UINT64_MAX, rows, now);
	repeat_refusal(heap, refusal);
	account(&heap->global, heap->blocks[refusal->block], sizes[refusal->block], 1, rows, now);
}

/* A slower replay that fills the zeroed `rows`, and one of `samples` for each
 * `stride` events.  `sizes` is a zeroed array, one entry a block.
 */
size_t replay_watch(replay_heap *heap, const pool_event *events, size_t count, uint32_t *sizes, row_use *rows,
                    use_sample *samples, size_t stride) {
	const duk_pool_global *global = &heap->global;
	use_sample now = {0, 0, 0};

	for (int i = 0; i < global->num_pools; i++) {
		rows[i].count = global->states[i].count;
	}
	for (; now.event < count; now.event++) {
		pool_event event = events[now.event];
		void **block = &heap->blocks[event.block];
		use_sample *sample = &samples[now.event / stride];

		for (const pool_refusal *refusal; (refusal = next_refusal(heap, (size_t) now.event)) != NULL;) {
			watch_refusal(heap, refusal, sizes, rows, &now);
		}
		account(global, *block, sizes[event.block], UINT64_MAX, rows, &now);
		int succeeded = apply(heap, event);
		sizes[event.block] = succeeded ? event.size : sizes[event.block];
		account(global, *block, sizes[event.block], 1, rows, &now);
		if (event.size != 0) {
			count_request(global, event.size, succeeded ? *block : NULL, rows);
		}
		if (!succeeded) {
			break;
		}
		if (now.live_bytes > sample->live_bytes || now.event % stride == 0) {
			*sample = now;
		}
	}
	return (size_t) now.event;
}
