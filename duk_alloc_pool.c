/* Fixed-size pools, the three Duktape hooks and pointer compression.
 *
 * Each row of the table is a run of equal blocks with a LIFO free list.  Two
 * small maps find a row by request size and by address; where they do not
 * reach, a binary search does.  A pool hit therefore costs O(log rows) at worst.
 * Only a request that its own pool and the arena both turn down steps through
 * the larger rows.  Nothing on these paths depends on the number of blocks.
 */
#define DUK__POOL_INTERNAL
#include "duk_alloc_pool.h"

#define DUK__MAX_REGION 0x40000000u
#define DUK__MAX_COMPRESSED_REGION (0xffffu * 4u)
#define DUK__ANY_SIZE (~0u)

#if defined(DUK_ALLOC_POOL_ALIGN)
#define DUK__ROW_ALIGN ((unsigned int) DUK_ALLOC_POOL_ALIGN)
#else
#define DUK__ROW_ALIGN 4u
#endif

#if defined(DUK_USE_HEAPPTR16) && defined(DUK_USE_ROM_OBJECTS)
#define DUK__ROM_POINTERS
#endif

#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER) || defined(DUK_ALLOC_POOL_TRACK_WASTE) ||                        \
	defined(DUK__POOL_WATCHED)
#define DUK__OBSERVED
#endif

#if defined(DUK_ALLOC_POOL_CHECKED)
#define duk__with_guard(size) ((size) > DUK__MAX_REGION ? (size) : (size) + DUK__POOL_GUARD_BYTES)
#else
#define duk__with_guard(size) (size)
#define duk__checked_may_take(global, capacity) 1
#define duk__checked_may_free(global, ptr) 1
#define duk__checked_poison(global, block, capacity) ((void) (capacity))
#endif

/*
 *  Finding a row
 */

/* The two members that ascend from row to row; rows need not be sorted, but their running maximum is. */
#define DUK__BY_SIZE offsetof(duk_pool_state, duk__largest_so_far)
#define DUK__BY_ADDRESS offsetof(duk_pool_state, alloc_end)

/* The first row from bounds[0] to bounds[1] whose member is above `key`, else the last of them. */
DUK__POOL_SHARED duk_pool_state *duk__search(const duk_pool_global *global, const unsigned char *bounds,
                                             size_t member, uintptr_t key) {
	duk_pool_state *row = global->states + bounds[0];
	size_t end = bounds[1] == DUK__POOL_LAST_MAPPED_ROW ? (size_t) global->num_pools : bounds[1] + 1u;

	for (size_t span = end - bounds[0]; span > 1; span -= span / 2) {
		duk_pool_state *middle = row + span / 2;
		uintptr_t value;
		duk__pool_memmove(&value, (const char *) (middle - 1) + member, sizeof(value));
		row = value <= key ? middle : row;
	}
	return row;
}

DUK__POOL_HOT int duk__is_mapped(const duk_pool_global *global, size_t size) {
	return size - 1 < global->duk__mapped_size;
}

DUK__POOL_HOT duk_pool_state *duk__mapped_row(const duk_pool_global *global, size_t size) {
	return global->states + global->duk__row_by_size[(size - 1) / 4];
}

/* The first row that is large enough; `size` must be from 1 to the largest. */
DUK__POOL_HOT duk_pool_state *duk__search_sizes(const duk_pool_global *global, size_t size) {
	size_t octave = duk__highest_bit((uint32_t) (size - 1) | 128) - 7;

	octave = octave < DUK__POOL_MAPPED_OCTAVES ? octave : (size_t) DUK__POOL_MAPPED_OCTAVES;
	return duk__search(global, &global->duk__row_by_size[DUK__POOL_MAPPED_SIZES - 1 + octave], DUK__BY_SIZE,
	                   size - 1);
}

/* The first row that is large enough, or NULL.  NULL for size 0. */
DUK__POOL_HOT duk_pool_state *duk__row_for_size(const duk_pool_global *global, size_t size) {
	if (duk__is_mapped(global, size)) {
		return duk__mapped_row(global, size);
	}
	return size - 1 < global->duk__largest_size ? duk__search_sizes(global, size) : NULL;
}

DUK__POOL_HOT size_t duk__page_of(const duk_pool_global *global, const char *ptr) {
	return (size_t) (ptr - global->duk__start) >> global->duk__page_shift;
}

/* `ptr` must lie in a pool. */
DUK__POOL_HOT duk_pool_state *duk__row_of_block(const duk_pool_global *global, const char *ptr) {
	return duk__search(global, &global->duk__row_by_page[duk__page_of(global, ptr)], DUK__BY_ADDRESS,
	                   (uintptr_t) ptr);
}

DUK__POOL_HOT size_t duk__capacity(const duk_pool_global *global, const void *ptr) {
#if defined(DUK_ALLOC_POOL_ARENA)
	if (!duk__pool_in_pools(global, ptr)) {
		return duk__arena_capacity(duk__pool_arena(global), ptr);
	}
#endif
	return duk__row_of_block(global, (const char *) ptr)->size;
}

/*
 *  Placing blocks
 */

DUK__POOL_HOT void *duk__pop(duk_pool_state *row) {
	duk_pool_free *block = row->first;
	row->first = duk__pool_next(block);
	return block;
}

DUK__POOL_HOT void duk__push(duk_pool_state *row, void *block) {
	duk__pool_set_next((duk_pool_free *) block, row->first);
	row->first = (duk_pool_free *) block;
}

/* Takes a block of at least `size` and less than `limit` bytes from `row` or a later one. */
DUK__POOL_COLD void *duk__take_from_rows(duk_pool_global *global, size_t size, duk_pool_state *row,
                                         unsigned int limit) {
	for (; row != NULL && row < global->states + global->num_pools; row++) {
		if (row->first != NULL && row->size >= size && row->size < limit) {
			return duk__pop(row);
		}
	}
	return NULL;
}

/* Serves a request from `own`, which may be NULL, else the arena, else a later row of less than `limit`
 * bytes. */
#if defined(DUK_ALLOC_POOL_ARENA)
DUK__POOL_COLD void *duk__serve(duk_pool_global *global, size_t size, duk_pool_state *own,
                                unsigned int limit) {
	int misses = own == NULL || own->first == NULL;
	void *block = misses && global->duk__has_arena ? duk__arena_alloc(duk__pool_arena(global), size) : NULL;

	return block != NULL ? block : duk__take_from_rows(global, size, own, limit);
}
#else
#define duk__serve duk__take_from_rows
#endif

DUK__POOL_HOT void *duk__pop_or_serve(duk_pool_global *global, size_t size, duk_pool_state *own) {
	return own->first != NULL ? duk__pop(own) : duk__serve(global, size, own, DUK__ANY_SIZE);
}

DUK__POOL_COLD void *duk__take_searching(duk_pool_global *global, size_t size) {
	return duk__pop_or_serve(global, size, duk__search_sizes(global, size));
}

DUK__POOL_HOT void *duk__take(duk_pool_global *global, size_t size) {
	if (!DUK__POOL_FAST) {
		return duk__serve(global, size, duk__row_for_size(global, size), DUK__ANY_SIZE);
	}
	if (DUK__POOL_LIKELY(duk__is_mapped(global, size))) {
		return duk__pop_or_serve(global, size, duk__mapped_row(global, size));
	}
	if (size - 1 < global->duk__largest_size) {
		return duk__take_searching(global, size);
	}
#if defined(DUK_ALLOC_POOL_ARENA)
	if (global->duk__has_arena) {
		return duk__arena_alloc(duk__pool_arena(global), size);
	}
#endif
	return NULL;
}

DUK__POOL_COLD void duk__push_searching(duk_pool_global *global, void *ptr) {
	duk__push(duk__row_of_block(global, (char *) ptr), ptr);
}

DUK__POOL_HOT void duk__give_back(duk_pool_global *global, void *ptr) {
	if (DUK__POOL_LIKELY(duk__pool_in_pools(global, ptr))) {
		/* Most pages hold one or two rows. */
		duk_pool_state *row = global->states + global->duk__row_by_page[duk__page_of(global, (char *) ptr)];
		/* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): init refuses NULL states */
		if (DUK__POOL_FAST && ((char *) ptr < row->alloc_end || (char *) ptr < (++row)->alloc_end)) {
			duk__push(row, ptr);
		} else {
			duk__push_searching(global, ptr);
		}
		return;
	}
#if defined(DUK_ALLOC_POOL_ARENA)
	if (ptr != NULL) {
		DUK__POOL_ASSERT(global->duk__has_arena);
		duk__arena_free(duk__pool_arena(global), ptr);
	}
#else
	DUK__POOL_ASSERT(ptr == NULL);
#endif
}

/* Finishes a realloc for which `target`, or NULL, was found. */
static void *duk__move(duk_pool_global *global, void *ptr, size_t capacity, void *target, size_t size) {
	if (target == NULL) {
		return size <= capacity ? ptr : NULL;
	}
	duk__pool_copy(target, ptr, (size < capacity ? size : capacity) - DUK__POOL_GUARD_BYTES);
	duk__checked_poison(global, (char *) ptr, capacity);
	duk__give_back(global, ptr);
	return target;
}

#if defined(DUK_ALLOC_POOL_CHECKED)
/* Moves whenever it can, which exposes stale pointers. */
static void *duk__resize(duk_pool_global *global, void *ptr, size_t size) {
	return duk__move(global, ptr, duk__capacity(global, ptr), duk__take(global, size), size);
}
#else
DUK__POOL_HOT void *duk__resize(duk_pool_global *global, void *ptr, size_t size) {
	duk_pool_state *own = duk__row_for_size(global, size);

#if defined(DUK_ALLOC_POOL_ARENA)
	if (!duk__pool_in_pools(global, ptr) && (own == NULL || own->first == NULL)) {
		void *resized = duk__arena_resize(duk__pool_arena(global), ptr, size);
		if (resized != NULL) {
			return resized;
		}
	}
#endif
	size_t capacity = duk__capacity(global, ptr);
	/* A pool block that shrinks moves only to a smaller one. */
	unsigned int limit =
		size <= capacity && duk__pool_in_pools(global, ptr) ? (unsigned int) capacity : DUK__ANY_SIZE;
	if (own != NULL && own->size >= limit) {
		return ptr;
	}
	return duk__move(global, ptr, capacity, duk__serve(global, size, own, limit), size);
}
#endif

/*
 *  Telling memory checkers what is live
 */

#if defined(DUK__POOL_ASAN)
#define DUK__CLOSE(start, bytes) ASAN_POISON_MEMORY_REGION(start, bytes)
#define DUK__OPEN(start, bytes) ASAN_UNPOISON_MEMORY_REGION(start, bytes)
#elif defined(DUK_ALLOC_POOL_VALGRIND)
#define DUK__CLOSE(start, bytes) ((void) VALGRIND_MAKE_MEM_NOACCESS(start, bytes))
#define DUK__OPEN(start, bytes) ((void) VALGRIND_MAKE_MEM_DEFINED(start, bytes))
#else
#define DUK__CLOSE(start, bytes) ((void) (start), (void) (bytes))
#define DUK__OPEN(start, bytes) ((void) (start), (void) (bytes))
#endif

#if defined(DUK_ALLOC_POOL_VALGRIND)
#define DUK__BEGIN_HEAP(start) VALGRIND_CREATE_MEMPOOL(start, 0, 0)
#define DUK__END_HEAP(start)                                                                                 \
	if (VALGRIND_MEMPOOL_EXISTS(start)) {                                                                    \
		VALGRIND_DESTROY_MEMPOOL(start);                                                                     \
	}
#define DUK__BEGIN_BLOCK(global, block, size) VALGRIND_MEMPOOL_ALLOC((global)->duk__start, block, size)
#define DUK__END_BLOCK(global, block) VALGRIND_MEMPOOL_FREE((global)->duk__start, block)
#else
#define DUK__BEGIN_HEAP(start) ((void) 0)
#define DUK__END_HEAP(start) ((void) 0)
#define DUK__BEGIN_BLOCK(global, block, size) DUK__OPEN(block, size)
#define DUK__END_BLOCK(global, block) ((void) (global))
#endif

static void duk__close_blocks(duk_pool_global *global) {
	DUK__BEGIN_HEAP(global->duk__start);
	DUK__CLOSE(global->duk__start, global->duk__pool_bytes);
#if defined(DUK_ALLOC_POOL_ARENA) && defined(DUK__POOL_WATCHED)
	if (global->duk__has_arena) {
		char *start;
		size_t bytes = duk__arena_span(duk__pool_arena(global), &start);
		DUK__CLOSE(start, bytes);
	}
#endif
}

void duk_alloc_pool_release(void *udata) {
	duk_pool_global *global = (duk_pool_global *) udata;

	DUK__END_HEAP(global->duk__start);
	DUK__OPEN(global->duk__start,
	          (size_t) (global->states[global->num_pools - 1].alloc_end - global->duk__start));
}

/*
 *  The hooks
 */

#if !defined(DUK__OBSERVED)
void *duk_alloc_pool(void *udata, duk_size_t size) {
	return duk__take((duk_pool_global *) udata, size);
}

void duk_free_pool(void *udata, void *ptr) {
	duk__give_back((duk_pool_global *) udata, ptr);
}

#define duk__resize_live duk__resize
#else
#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER) || defined(DUK_ALLOC_POOL_TRACK_WASTE)
/* Adds a block to the counters, or with `sign` -1 takes it off. */
static void duk__count(duk_pool_global *global, const char *block, size_t capacity, size_t slack, int sign) {
	duk_pool_state *row = duk__pool_in_pools(global, block) ? duk__row_of_block(global, block)
	                                                        : global->states + global->num_pools - 1;
	size_t waste = (size_t) sign * (slack & ~(size_t) 3);

#if defined(DUK_ALLOC_POOL_TRACK_WASTE)
	/* Data that passes for a slack word must not wrap the counters. */
	waste = sign < 0 && 0 - waste > row->waste_bytes ? 0 : waste;
	row->waste_bytes += (unsigned int) waste;
#endif
#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
	row->used_count += (unsigned int) sign;
	row->used_bytes += (unsigned int) ((size_t) sign * capacity);
	global->used_bytes += (size_t) sign * capacity;
	global->waste_bytes += waste;
	if (row->used_count > row->hwm_used_count) {
		row->hwm_used_count = row->used_count;
	}
	if (global->used_bytes > global->hwm_used_bytes) {
		global->hwm_used_bytes = global->used_bytes;
	}
	if (global->waste_bytes > global->hwm_waste_bytes) {
		global->hwm_waste_bytes = global->waste_bytes;
	}
#else
	(void) capacity;
#endif
}
#else
#define duk__count(global, block, capacity, slack, sign) ((void) (capacity), (void) (slack))
#endif

/* Puts a block that was just placed on the books.  Its first `kept` bytes are the caller's data. */
static void duk__admit(duk_pool_global *global, char *block, size_t size, size_t kept) {
	size_t capacity = duk__capacity(global, block);
	size_t slack = 0;

	DUK__BEGIN_BLOCK(global, block, size);
	DUK__OPEN(block, kept);
#if defined(DUK_ALLOC_POOL_TRACK_WASTE)
	if (capacity - size >= 4) {
		slack = capacity - size;
		duk__pool_store(block + capacity - 4, (uint32_t) slack ^ duk__pool_slack_key(block + capacity));
	} else if (kept <= capacity - 4 && duk__pool_slack(block, capacity) != 0) {
		/* Left by an earlier allocator in this region. */
		duk__pool_store(block + capacity - 4, 0);
	}
#endif
#if defined(DUK_ALLOC_POOL_CHECKED)
	duk__checked_seal(block, size, capacity);
#endif
	duk__count(global, block, capacity, slack, 1);
}

/* Takes a block off the books and returns its usable size.  Those bytes stay. */
static size_t duk__retire(duk_pool_global *global, char *block) {
	size_t capacity = duk__capacity(global, block);
	size_t slack = 0;

#if defined(DUK_ALLOC_POOL_TRACK_WASTE)
	slack = duk__pool_slack(block, capacity);
	if (slack != 0) {
		duk__pool_store(block + capacity - 4, 0);
	}
#endif
	duk__count(global, block, capacity, slack, -1);
	DUK__END_BLOCK(global, block);
	DUK__CLOSE(block, capacity);
	return capacity - slack;
}

#if defined(DUK_ALLOC_POOL_DIAGNOSTICS)
/* Counts how a request for `capacity` bytes ended. */
static void duk__note_outcome(duk_pool_global *global, const char *block, size_t size, size_t capacity) {
	if (block == NULL) {
		duk__pool_report_failure(global, size);
	} else if (duk__pool_in_pools(global, block) &&
	           duk__row_of_block(global, block) != duk__row_for_size(global, capacity)) {
		global->borrow_count++;
	}
}
#else
#define duk__note_outcome(global, block, size, capacity) ((void) 0)
#endif

void *duk_alloc_pool(void *udata, duk_size_t size) {
	duk_pool_global *global = (duk_pool_global *) udata;
	size_t capacity = duk__with_guard(size);

	if (size == 0 || !duk__checked_may_take(global, capacity)) {
		return NULL;
	}
	char *block = (char *) duk__take(global, capacity);
	if (block != NULL) {
		duk__admit(global, block, size, 0);
	}
	duk__note_outcome(global, block, size, capacity);
	return block;
}

void duk_free_pool(void *udata, void *ptr) {
	duk_pool_global *global = (duk_pool_global *) udata;

	if (ptr != NULL && duk__checked_may_free(global, ptr)) {
		size_t capacity = duk__capacity(global, ptr);
		(void) duk__retire(global, (char *) ptr);
		duk__checked_poison(global, (char *) ptr, capacity);
		duk__give_back(global, ptr);
	}
}

static void *duk__resize_live(duk_pool_global *global, void *ptr, size_t size) {
	size_t capacity = duk__with_guard(size);

	if (!duk__checked_may_free(global, ptr) || !duk__checked_may_take(global, capacity)) {
		return NULL;
	}
	size_t old_capacity = duk__capacity(global, ptr);
	uint32_t last_word = duk__pool_load((char *) ptr + old_capacity - 4);
	size_t old_size = duk__retire(global, (char *) ptr);
	char *block = (char *) duk__resize(global, ptr, capacity);
	if (block == NULL) {
		duk__admit(global, (char *) ptr, old_size, old_size);
	} else {
		duk__admit(global, block, size, size < old_size ? size : old_size);
	}
	if (block != NULL && size > old_capacity && old_size < old_capacity) {
		/* Retiring cleared the slack word, which by rare chance was data. */
		duk__pool_store(block + old_capacity - 4, last_word);
	}
	if (block != ptr) {
		duk__note_outcome(global, block, size, capacity);
	}
	return block;
}
#endif /* DUK__OBSERVED */

void *duk_realloc_pool(void *udata, void *ptr, duk_size_t size) {
	if (ptr == NULL) {
		return duk_alloc_pool(udata, size);
	}
	if (size == 0) {
		duk_free_pool(udata, ptr);
		return NULL;
	}
	return duk__resize_live((duk_pool_global *) udata, ptr, size);
}

/*
 *  Queries
 */

size_t duk_alloc_pool_usable_size(void *udata, void *ptr) {
	if (ptr == NULL) {
		return 0;
	}
	size_t size = duk__capacity((duk_pool_global *) udata, ptr);
#if defined(DUK_ALLOC_POOL_TRACK_WASTE)
	size -= duk__pool_slack((char *) ptr, size);
#endif
	DUK__OPEN(ptr, size);
	return size;
}

size_t duk_alloc_pool_largest_free(void *udata) {
	duk_pool_global *global = (duk_pool_global *) udata;
	size_t largest = 0;

#if defined(DUK_ALLOC_POOL_ARENA)
	if (global->duk__has_arena) {
		largest = duk__arena_largest_free(duk__pool_arena(global));
	}
#endif
	for (duk_pool_state *row = global->states; row < global->states + global->num_pools; row++) {
		if (row->first != NULL && row->size > largest) {
			largest = row->size;
		}
	}
	return largest > DUK__POOL_GUARD_BYTES ? largest - DUK__POOL_GUARD_BYTES : 0;
}

void duk_alloc_pool_get_pool_stats(duk_pool_state *state, duk_pool_stats *stats) {
	size_t free_count = 0;

	for (duk_pool_free *block = state->first; block != NULL; block = duk__pool_next(block)) {
		free_count++;
	}
	stats->used_count = state->count - free_count;
	stats->used_bytes = stats->used_count * state->size;
	stats->free_count = free_count;
	stats->free_bytes = free_count * state->size;
	stats->waste_bytes = 0;
	stats->hwm_used_count = 0;
#if defined(DUK_ALLOC_POOL_ARENA)
	if (state->size == DUK_POOL_ARENA) {
		stats->used_count = 0;
		duk__arena_add_stats((duk__arena *) (void *) (state->alloc_end - state->count), stats);
	}
#endif
#if defined(DUK_ALLOC_POOL_TRACK_WASTE)
	stats->waste_bytes = state->waste_bytes;
#endif
#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
	stats->hwm_used_count = state->hwm_used_count;
#endif
}

void duk_alloc_pool_get_global_stats(duk_pool_global *global, duk_pool_global_stats *stats) {
	duk__pool_memset(stats, 0, sizeof(*stats));
	for (int i = 0; i < global->num_pools; i++) {
		duk_pool_stats row;
		duk_alloc_pool_get_pool_stats(&global->states[i], &row);
		stats->used_bytes += row.used_bytes;
		stats->free_bytes += row.free_bytes;
#if defined(DUK_ALLOC_POOL_TRACK_WASTE)
		stats->waste_bytes += row.waste_bytes;
#endif
	}
#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
	stats->hwm_used_bytes = global->hwm_used_bytes;
	stats->hwm_waste_bytes = global->hwm_waste_bytes;
#endif
#if defined(DUK__ROM_POINTERS)
	stats->unreachable_bytes = global->duk__unreachable_bytes;
#endif
}

#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
void duk_alloc_pool_reset_peak(void *udata) {
	duk_pool_global *global = (duk_pool_global *) udata;

	global->hwm_used_bytes = global->used_bytes;
	global->hwm_waste_bytes = global->waste_bytes;
	for (int i = 0; i < global->num_pools; i++) {
		global->states[i].hwm_used_count = global->states[i].used_count;
	}
}
#endif

/*
 *  Dividing the region
 */

typedef struct {
	const duk_pool_config *configs;
	int rows;
	uint32_t padding;   /* before the aligned region */
	uint32_t bytes;     /* of the aligned region */
	uint32_t spare;     /* what the rows leave of it at t */
	uint32_t last_room; /* what the rows before the last leave */
	uint64_t t;         /* with 32 fraction bits */
} duk__plan;

/* What one block of a row takes.  The arena is dealt out in bytes. */
static uint32_t duk__unit(const duk_pool_config *config) {
#if defined(DUK_ALLOC_POOL_ARENA)
	if (config->size == DUK_POOL_ARENA) {
		return 1;
	}
#endif
	return config->size + DUK__POOL_GUARD_BYTES;
}

/* floor((a*t + b) / size); past 4 GiB, a count that no region holds. */
static uint32_t duk__count_at(const duk_pool_config *config, uint64_t t) {
	uint64_t share =
		(uint64_t) config->a * (uint32_t) (t >> 32) + ((uint64_t) config->a * (uint32_t) t >> 32) + config->b;
	return (share >> 32 != 0 ? UINT32_MAX : (uint32_t) share) /
	       (duk__unit(config) == 1 ? 1 : duk__unit(config) - DUK__POOL_GUARD_BYTES);
}

/* Moves the plan to `t` if the table fits there. */
static int duk__try_scale(duk__plan *plan, uint64_t t) {
	uint32_t spare = plan->bytes;
	uint32_t room = 0;

	for (const duk_pool_config *config = plan->configs; config < plan->configs + plan->rows; config++) {
		uint64_t bytes = (uint64_t) duk__count_at(config, t) * duk__unit(config);
		if (bytes > spare) {
			return 0;
		}
		room = spare;
		spare -= (uint32_t) bytes;
	}
	plan->t = t;
	plan->spare = spare;
	plan->last_room = room;
	return 1;
}

static duk__pool_verdict duk__check_rows(const duk_pool_config *configs, int rows) {
	if (configs == NULL || rows <= 0) {
		return DUK__POOL_NO_ROWS;
	}
	for (int i = 0; i < rows; i++) {
		unsigned int size = configs[i].size;
		if (size == DUK_POOL_ARENA) {
#if defined(DUK_ALLOC_POOL_ARENA)
			if (i == rows - 1) {
				break;
			}
#endif
			return DUK__POOL_BAD_ARENA_ROW;
		}
		if (size % DUK__ROW_ALIGN != 0 || size < DUK__POOL_LINK_BYTES || size > DUK__MAX_REGION) {
			return DUK__POOL_BAD_BLOCK_SIZE;
		}
	}
	return DUK__POOL_ACCEPTED;
}

/* Completes a plan whose configs and rows are set. */
static duk__pool_verdict duk__make_plan(duk__plan *plan, const char *region, size_t size) {
	duk__pool_verdict verdict = duk__check_rows(plan->configs, plan->rows);

	if (verdict != DUK__POOL_ACCEPTED) {
		return verdict;
	}
	if (region == NULL) {
		return DUK__POOL_NO_REGION;
	}
	if (size > DUK__MAX_REGION) {
		return DUK__POOL_REGION_TOO_LARGE;
	}
	plan->padding = (uint32_t) (0u - (uintptr_t) region) % DUK_POOL_ALIGNMENT;
	plan->bytes = (uint32_t) size - plan->padding;
	if (size <= plan->padding || !duk__try_scale(plan, 0)) {
		return DUK__POOL_REGION_TOO_SMALL;
	}
	for (uint64_t step = (uint64_t) 1 << 63; step != 0; step >>= 1) {
		(void) duk__try_scale(plan, plan->t | step);
	}
#if defined(DUK_ALLOC_POOL_ARENA)
	if (plan->last_room < DUK__ARENA_MIN_BYTES && plan->configs[plan->rows - 1].size == DUK_POOL_ARENA) {
		return DUK__POOL_ARENA_TOO_SMALL;
	}
#endif
	return DUK__POOL_ACCEPTED;
}

static void duk__deal_counts(duk_pool_state *states, const duk__plan *plan) {
	uint32_t spare = plan->spare;

	for (int i = plan->rows - 1; i >= 0; i--) {
		const duk_pool_config *config = &plan->configs[i];
		uint32_t unit = duk__unit(config);
		states[i].size = config->size + (config->size == DUK_POOL_ARENA ? 0 : DUK__POOL_GUARD_BYTES);
		states[i].count = duk__count_at(config, plan->t) + spare / unit;
		spare %= unit;
	}
}

static void duk__lay_out_pools(duk_pool_global *global) {
	char *end = global->duk__start;

	for (duk_pool_state *row = global->states; row < global->states + global->num_pools; row++) {
		char *start = end;

		end += (size_t) row->size * row->count;
		row->alloc_end = end;
		for (char *block = end; block > start;) {
			block -= row->size;
			duk__push(row, block);
		}
		if (row->size > global->duk__largest_size) {
			global->duk__largest_size = row->size;
		}
		row->duk__largest_so_far = global->duk__largest_size;
	}
	global->duk__pool_bytes = (size_t) (end - global->duk__start);
}

#if defined(DUK_ALLOC_POOL_ARENA)
static void duk__lay_out_arena(duk_pool_global *global) {
	duk_pool_state *row = &global->states[global->num_pools - 1];

	if (row->size == DUK_POOL_ARENA) {
		unsigned int padding = (unsigned int) global->duk__pool_bytes & (DUK_POOL_ALIGNMENT - DUK__ROW_ALIGN);
		row->alloc_end += row->count;
		row->count -= padding;
		global->duk__pool_bytes += padding;
		global->duk__has_arena = 1;
		duk__arena_init(duk__pool_arena(global), row->count);
	}
}
#endif

void *duk_alloc_pool_init_uncompressed(char *region, size_t size, const duk_pool_config *configs,
                                       duk_pool_state *states, int num_pools, duk_pool_global *global) {
	duk__plan plan;

	plan.configs = configs;
	plan.rows = num_pools;
	if (states == NULL || global == NULL || duk__make_plan(&plan, region, size) != DUK__POOL_ACCEPTED) {
		return NULL;
	}
	/* An earlier allocator may have closed any of this memory. */
	DUK__END_HEAP(region + plan.padding);
	DUK__OPEN(region, size);
	DUK__OPEN(global, sizeof(*global));
	DUK__OPEN(states, sizeof(*states) * (size_t) num_pools);

	duk__pool_memset(global, 0, sizeof(*global));
	duk__pool_memset(states, 0, sizeof(*states) * (size_t) num_pools);
	global->states = states;
	global->num_pools = num_pools;
	global->duk__start = region + plan.padding;
	duk__deal_counts(states, &plan);
	duk__lay_out_pools(global);
#if defined(DUK_ALLOC_POOL_ARENA)
	duk__lay_out_arena(global);
#endif
	duk__pool_fill_maps(global);
#if defined(DUK_ALLOC_POOL_CHECKED)
	duk__checked_init(global);
#endif
	duk__close_blocks(global);
	return global;
}

/*
 *  Pointer compression
 */

#if defined(DUK__ROM_POINTERS)
const void *duk_alloc_pool_romptr_low;
const void *duk_alloc_pool_romptr_high;
size_t duk__pool_heap_span;

/* Recent answers, as indexes of duk_rom_compressed_pointers[]: two for each
 * hash, the later one first.  Any index is a safe guess, so none marks "empty".
 */
#define DUK__ROM_CACHE_BITS 4
static uint16_t duk__rom_cache[1 << DUK__ROM_CACHE_BITS][2];

DUK__POOL_COLD duk_uint16_t duk__search_rom(const void *ptr, uint16_t *recent) {
	for (unsigned int i = 0; duk_rom_compressed_pointers[i] != NULL; i++) {
		if (duk_rom_compressed_pointers[i] == ptr) {
			recent[1] = recent[0];
			recent[0] = (uint16_t) i;
			return (duk_uint16_t) (DUK__POOL_ROM_FIRST + i);
		}
	}
	return 0;
}

duk_uint16_t duk_alloc_pool_enc16_rom(void *ptr) {
	uint16_t *recent = duk__rom_cache[(uint32_t) (uintptr_t) ptr * 0x9e3779b1u >> (32 - DUK__ROM_CACHE_BITS)];

	if (duk_rom_compressed_pointers[recent[0]] == ptr) {
		return (duk_uint16_t) (DUK__POOL_ROM_FIRST + recent[0]);
	}
	if (duk_rom_compressed_pointers[recent[1]] == ptr) {
		return (duk_uint16_t) (DUK__POOL_ROM_FIRST + recent[1]);
	}
	return duk__search_rom(ptr, recent);
}

static void duk__find_rom_bounds(void) {
	duk_alloc_pool_romptr_low = duk_alloc_pool_romptr_high = duk_rom_compressed_pointers[0];
	for (const void *const *ptr = duk_rom_compressed_pointers; *ptr != NULL; ptr++) {
		if ((uintptr_t) *ptr < (uintptr_t) duk_alloc_pool_romptr_low) {
			duk_alloc_pool_romptr_low = *ptr;
		}
		if ((uintptr_t) *ptr > (uintptr_t) duk_alloc_pool_romptr_high) {
			duk_alloc_pool_romptr_high = *ptr;
		}
	}
}
#endif

#if defined(DUK_USE_HEAPPTR16)
uint8_t *duk_alloc_pool_ptrcomp_base;

/* Cuts `size` to what compressed pointers reach. */
static duk__pool_verdict duk__check_reach(const char *region, size_t *size) {
#if defined(DUK_ALLOC_POOL_PTRCOMP_REGION)
	if (region != DUK_ALLOC_POOL_PTRCOMP_REGION || (uintptr_t) region % DUK_POOL_ALIGNMENT != 0) {
		return DUK__POOL_WRONG_REGION;
	}
#endif
	(void) region;
	if (*size > DUK__MAX_COMPRESSED_REGION) {
		return DUK__POOL_REGION_TOO_LARGE;
	}
#if defined(DUK__ROM_POINTERS)
	if (*size > (size_t) (DUK__POOL_ROM_FIRST - 1) * 4) {
		*size = (size_t) (DUK__POOL_ROM_FIRST - 1) * 4;
	}
#endif
	return DUK__POOL_ACCEPTED;
}

void *duk_alloc_pool_init(char *region, size_t size, const duk_pool_config *configs, duk_pool_state *states,
                          int num_pools, duk_pool_global *global) {
	size_t reached = size;

	if (duk__check_reach(region, &reached) != DUK__POOL_ACCEPTED ||
	    duk_alloc_pool_init_uncompressed(region, reached, configs, states, num_pools, global) == NULL) {
		return NULL;
	}
	duk_alloc_pool_ptrcomp_base = (uint8_t *) ((uintptr_t) global->duk__start - 4);
#if defined(DUK__ROM_POINTERS)
	global->duk__unreachable_bytes = size - reached;
	duk__pool_heap_span = (size_t) (region + reached - global->duk__start) + 3;
	duk__find_rom_bounds();
#endif
	return global;
}
#else
#define duk__check_reach(region, size) DUK__POOL_ACCEPTED
#endif

duk__pool_verdict duk__pool_judge(const char *region, size_t size, const duk_pool_config *configs,
                                  int num_pools) {
	duk__pool_verdict verdict = duk__check_reach(region, &size);
	duk__plan plan;

	plan.configs = configs;
	plan.rows = num_pools;
	return verdict != DUK__POOL_ACCEPTED ? verdict : duk__make_plan(&plan, region, size);
}
