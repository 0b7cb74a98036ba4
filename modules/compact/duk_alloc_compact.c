/* Blocks keep their order.  One that must stay leaves a gap below itself, and sliding starts again above it.
 */
#include "duk_alloc_compact.h"

#include "duk_alloc_arena_layout.h"

#if defined(DUK_ALLOC_POOL_COMPACT)

#if DUK__WATCHED && !defined(DUK_ALLOC_POOL_VALGRIND) && !defined(DUK_ALLOC_POOL_NO_ASAN)
#include <sanitizer/asan_interface.h>
#define DUK__OPEN(start, bytes) ASAN_UNPOISON_MEMORY_REGION(start, bytes)
#define DUK__CLOSE(start, bytes) ASAN_POISON_MEMORY_REGION(start, bytes)
#else
#define DUK__OPEN(start, bytes) ((void) (start), (void) (bytes))
#define DUK__CLOSE(start, bytes) ((void) (start), (void) (bytes))
#endif

#if defined(DUK_ALLOC_POOL_COMPACT_ALWAYS)
#define DUK__ALWAYS 1
#else
#define DUK__ALWAYS 0
#endif

/* Compacting is worth it when more than one in so many free bytes is stranded. */
#define DUK__STRANDED_SHARE 8u
/* One run moves, and one more ends it. */
#define DUK__LEAST_RUNS 2u

/* While the plan stands, the lists are not used.  So a gap has the place of the first block above it that
 * must stay, if that comes before the next gap, or else 0.
 */
enum { DUK__STOP = DUK__NEXT };

/* From `start` up to the next run, blocks move down by `distance`.  Both are bytes, and `start` counts from
 * the arena.
 */
typedef struct DUK__OVERLAY duk__compact_run {
	uint32_t start;
	uint32_t distance;
} duk__compact_run;

typedef struct {
	duk__granules place;
	duk__granules length;
} duk__stretch;

/* The top, or a gap of the last list.  The longest gap is less than 1.5 times as long. */
static duk__stretch duk__long_gap(duk__arena *arena) {
	duk__stretch top = {duk__top(arena), duk__end(arena) - duk__top(arena)};
	size_t list = duk__last_list(arena);

	if (list != 0) {
		duk__stretch gap = {duk__head(arena, list), duk__listed_length(arena, list, duk__head(arena, list))};
		return gap.length > top.length ? gap : top;
	}
	return top;
}

static size_t duk__free_bytes(const duk__compactor *compactor, const duk__arena *arena) {
	return (duk__end(arena) - duk__first_place(arena)) * DUK__GRANULE -
	       compactor->pool->duk__collect.used_bytes;
}

/* Free bytes are stranded if they lie outside the long gap. */
static size_t duk__stranded_bytes(duk__arena *arena, size_t free_bytes) {
	return free_bytes - duk__long_gap(arena).length * DUK__GRANULE;
}

static int duk__is_worth_it(duk__compactor *compactor, duk__arena *arena) {
	size_t free_bytes = duk__free_bytes(compactor, arena);
	size_t stranded_bytes = duk__stranded_bytes(arena, free_bytes);

	if (stranded_bytes < compactor->left_bytes) {
		compactor->left_bytes = stranded_bytes;
	}
	return DUK__ALWAYS || stranded_bytes - compactor->left_bytes > free_bytes / DUK__STRANDED_SHARE;
}

int duk__compact_begin(duk__compactor *compactor, duk__compaction *work) {
	duk__arena *arena = (duk__arena *) (void *) compactor->pool->duk__start;

	DUK__ASSERT(compactor->pool->num_pools == 1);
	if (!duk__is_worth_it(compactor, arena)) {
		return 0;
	}
#if DUK__CACHE
	do {
		duk__arena_drain(arena);
	} while (arena->cache.count != 0);
#endif
	duk__stretch room = duk__long_gap(arena);
	size_t bit_bytes = (duk__top(arena) / DUK__MIN_LENGTH / 32 + 1) * sizeof(uint32_t);
	size_t taken_bytes = DUK__FREE_HEAD_BYTES + bit_bytes + sizeof(duk__word);

	if (room.length * DUK__GRANULE < taken_bytes + DUK__LEAST_RUNS * sizeof(duk__compact_run)) {
		return 0;
	}
	DUK__OPEN(duk__address(arena, room.place), room.length * DUK__GRANULE);
	work->arena = arena;
	work->used_span = duk__top(arena) * DUK__GRANULE;
	work->allowed = (unsigned char *) duk__address(arena, room.place) + DUK__FREE_HEAD_BYTES;
	work->runs = (duk__compact_run *) (void *) (work->allowed + bit_bytes);
	work->run_count = 0;
	work->run_room = (room.length * DUK__GRANULE - taken_bytes) / sizeof(duk__compact_run);
	DUK__LIBC(memset)(work->allowed, 0, bit_bytes);
	return 1;
}

void duk__compact_allow(duk__compaction *work, const void *block) {
	uintptr_t offset = (uintptr_t) block - (uintptr_t) work->arena;

	if (offset < work->used_span) {
		DUK__ASSERT(duk__mark_at(duk__marks(work->arena), offset / DUK__GRANULE));
		DUK__ASSERT(!duk__mark_at(work->allowed, offset / DUK__GRANULE / DUK__MIN_LENGTH));
		duk__flip_mark(work->allowed, offset / DUK__GRANULE / DUK__MIN_LENGTH);
	}
}

/* If the runs fill their room, the remaining blocks stay until the next time. */
void duk__compact_plan(duk__compaction *work) {
	duk__arena *arena = work->arena;
	const unsigned char *marks = duk__marks(arena);
	duk__granules gap = 0;
	duk__granules distance = 0;
	duk__granules run_distance = 0;
	duk__granules length;

	work->lowest_gap = duk__top(arena);
	for (duk__granules place = duk__first_place(arena); place < duk__top(arena); place += length) {
		if (!duk__mark_at(marks, place)) {
			length = duk__free_length_at(arena, place);
			work->lowest_gap = gap == 0 ? place : work->lowest_gap;
			gap = place;
			distance += length;
			duk__set(arena, gap, DUK__STOP, 0);
			continue;
		}
		length = duk__live_length(marks, place);
		if (distance != 0 &&
		    (!duk__mark_at(work->allowed, place / DUK__MIN_LENGTH) ||
		     (distance != run_distance && work->run_count + DUK__LEAST_RUNS > work->run_room))) {
			duk__set(arena, gap, DUK__STOP, place);
			distance = 0;
		}
		if (distance != run_distance) {
			duk__compact_run *run = &work->runs[work->run_count++];
			run->start = (uint32_t) (place * DUK__GRANULE);
			run->distance = (uint32_t) (distance * DUK__GRANULE);
			run_distance = distance;
		}
	}
}

size_t duk__compact_distance(const duk__compaction *work, const void *address) {
	uintptr_t offset = (uintptr_t) address - (uintptr_t) work->arena;
	const duk__compact_run *run = work->runs;
	size_t count = work->run_count;

	if (offset >= work->used_span || count == 0 || offset < run->start) {
		return 0;
	}
	for (size_t half; (half = count / 2) != 0; count -= half) {
		if (run[half].start <= offset) {
			run += half;
		}
	}
	return run->distance;
}

/* Makes the granules from `place` to `end` off limits. */
static void duk__vacate(duk__arena *arena, duk__granules place, duk__granules end) {
#if DUK__ALWAYS
	for (size_t at = place * DUK__GRANULE; at < end * DUK__GRANULE; at += sizeof(uint32_t)) {
		duk__store((char *) arena + at, DUK__POISON);
	}
#endif
	DUK__CLOSE(duk__address(arena, place), (end - place) * DUK__GRANULE);
}

/* This overwrites the working data. */
void duk__compact_slide(duk__compactor *compactor, duk__compaction *work, void *udata) {
	duk__arena *arena = work->arena;
	unsigned char *marks = duk__marks(arena);
	duk__granules to = work->lowest_gap;
	duk__granules stop = 0;
	duk__granules length;

	duk__arena_forget_gaps(arena);
	for (duk__granules place = to; place < duk__top(arena); place += length) {
		if (!duk__mark_at(marks, place)) {
			length = duk__free_length_at(arena, place);
			stop = duk__get(arena, place, DUK__STOP);
			continue;
		}
		length = duk__live_length(marks, place);
		if (place == stop) {
			duk__vacate(arena, to, place);
			duk__arena_add_gap(arena, to, place - to);
			to = place;
		}
		if (to != place) {
			duk__flip_block(marks, place, length);
			duk__flip_block(marks, to, length);
			DUK__OPEN(duk__address(arena, to), length * DUK__GRANULE);
			duk__copy_words(duk__address(arena, to), duk__address(arena, place), length * DUK__GRANULE);
			if (compactor->on_move != NULL) {
				compactor->on_move(udata, duk__address(arena, place), duk__address(arena, to),
				                   length * DUK__GRANULE);
			}
		}
		to += length;
	}
	duk__vacate(arena, to, duk__top(arena));
	DUK__CLOSE(duk__address(arena, to), (duk__end(arena) - to) * DUK__GRANULE);
	duk__set_top(arena, to);
	compactor->left_bytes = duk__stranded_bytes(arena, duk__free_bytes(compactor, arena));
}

#endif /* DUK_ALLOC_POOL_COMPACT */
