/* duk-alloc-pool 1.1.0: fixed-size pools, the three Duktape hooks and pointer compression.
 * SPDX-License-Identifier: MIT
 *
 * Init cuts the region into one pool for each row of the table: a run of equal blocks with a LIFO free
 * list.  The last row may instead be the arena, whose blocks have any size.  No block has a header.
 *
 *   | pool 16 | pool 20 | pool 28 | ... | arena |
 *
 * A request goes to its own pool, the first that is large enough; else to the arena; else to a larger
 * pool.  A freed block goes back to where its address says.  Two small maps find a row by size and by
 * address, and where they do not reach, a binary search does.  So a pool hit costs O(log rows) at worst,
 * borrowing one step for each larger row, and no call depends on the number of blocks.
 * With DUK_ALLOC_POOL_CACHE, a small block that the arena got back lately comes before all of these.
 *
 * The hooks come first, then what they call, init and pointer compression.  Checks, memory checkers,
 * tracking and queries come last.  This file includes nothing from modules/, so it and its header are
 * enough by themselves.
 */
#include "duk_alloc_pool.h"

#if DUK_ALLOC_POOL_VERSION != 10100L
#error "duk_alloc_pool.c and duk_alloc_pool.h are of different versions: copy both"
#endif

/* Short cuts change no result, and are left out where size matters more: under -Os without the cache.
 * HOT and COLD keep rare paths from costing the common ones registers; SHARED is HOT, or else kept in one
 * copy.
 */
#if defined(__GNUC__) && defined(__OPTIMIZE_SIZE__) && !defined(DUK_ALLOC_POOL_CACHE)
#define DUK__POOL_SHORT_CUTS 0
#define DUK__POOL_HOT static inline
#define DUK__POOL_SHARED static __attribute__((noinline))
#define DUK__POOL_COLD static
#define DUK__POOL_LIKELY(condition) (condition)
#elif defined(__GNUC__) && defined(__OPTIMIZE__)
#define DUK__POOL_SHORT_CUTS 1
#define DUK__POOL_HOT static inline __attribute__((always_inline))
#define DUK__POOL_SHARED DUK__POOL_HOT
#define DUK__POOL_COLD static __attribute__((noinline))
#define DUK__POOL_LIKELY(condition) __builtin_expect(condition, 1)
#else
#define DUK__POOL_SHORT_CUTS 1
#define DUK__POOL_HOT static inline
#define DUK__POOL_SHARED static
#define DUK__POOL_COLD static
#define DUK__POOL_LIKELY(condition) (condition)
#endif

#if defined(DUK_ALLOC_POOL_ASSERT)
#define DUK__POOL_ASSERT(fact) DUK_ALLOC_POOL_ASSERT(fact)
#elif defined(DUK_ALLOC_POOL_DEBUG)
#include <assert.h>
#define DUK__POOL_ASSERT(fact) assert(fact)
#else
#define DUK__POOL_ASSERT(fact) ((void) 0)
#endif

/*
 *  The hooks.  Each places a block, and lets the optional checks and counters see it begin and end.
 */

DUK__POOL_HOT void *duk__take(duk_pool_global *global, size_t size);
DUK__POOL_HOT size_t duk__give_back(duk_pool_global *global, void *ptr);
DUK__POOL_HOT void *duk__resize(duk_pool_global *global, void *ptr, size_t size);

/* What a block was before it ended. */
typedef struct {
	size_t capacity;
	size_t usable_size;
	uint32_t last_word;
} duk__ended;

/* Unless a switch turns something on, these compile to nothing. */
DUK__POOL_HOT size_t duk__with_guard(size_t size);
static inline int duk__may_take(duk_pool_global *global, size_t size);
static inline int duk__may_free(duk_pool_global *global, void *ptr);
DUK__POOL_HOT void *duk__take_cached(duk_pool_global *global, size_t size);
DUK__POOL_HOT void *duk__drain_if_refused(duk_pool_global *global, void *block, size_t size);
DUK__POOL_HOT void *duk__observe_cached(duk_pool_global *global, char *block, size_t size);
DUK__POOL_HOT void *duk__observe_alloc(duk_pool_global *global, char *block, size_t size);
static inline void duk__observe_free(duk_pool_global *global, char *block);
static inline void duk__count_freed(duk_pool_global *global, char *block, size_t capacity);
static inline duk__ended duk__prepare_realloc(duk_pool_global *global, char *block);
static inline void duk__observe_realloc(duk_pool_global *global, char *old, duk__ended was, char *block,
                                        size_t size);

void *duk_alloc_pool(void *udata, duk_size_t size) {
	duk_pool_global *global = (duk_pool_global *) udata;
	char *block = (char *) duk__take_cached(global, size);

	if (block != NULL) {
		return duk__observe_cached(global, block, size);
	}
	if (!duk__may_take(global, size)) {
		return NULL;
	}
	block = (char *) duk__drain_if_refused(global, duk__take(global, duk__with_guard(size)), size);
	return duk__observe_alloc(global, block, size);
}

void duk_free_pool(void *udata, void *ptr) {
	duk_pool_global *global = (duk_pool_global *) udata;

	if (duk__may_free(global, ptr)) {
		duk__observe_free(global, (char *) ptr);
		duk__count_freed(global, (char *) ptr, duk__give_back(global, ptr));
	}
}

void *duk_realloc_pool(void *udata, void *ptr, duk_size_t size) {
	duk_pool_global *global = (duk_pool_global *) udata;
	duk__ended was;
	char *block;

	if (ptr == NULL) {
		return duk_alloc_pool(udata, size);
	}
	if (size == 0) {
		duk_free_pool(udata, ptr);
		return NULL;
	}
	if (!duk__may_free(global, ptr) || !duk__may_take(global, size)) {
		return NULL;
	}
	was = duk__prepare_realloc(global, (char *) ptr);
	block = (char *) duk__drain_if_refused(global, duk__resize(global, ptr, duk__with_guard(size)), size);
	duk__observe_realloc(global, (char *) ptr, was, block, size);
	return block;
}

/*
 *  The order of service: the request's own pool, the arena, a larger pool
 */

DUK__POOL_HOT void *duk__pop(duk_pool_state *row);
DUK__POOL_HOT int duk__has_arena(const duk_pool_global *global);
DUK__POOL_HOT void *duk__take_from_arena(duk_pool_global *global, size_t size);

#if defined(DUK_ALLOC_POOL_ARENA)
#define DUK__WITH_ARENA 1
#else
#define DUK__WITH_ARENA 0
#endif

#define DUK__ANY_SIZE (~0u)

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

DUK__POOL_COLD void *duk__take_from_anywhere(duk_pool_global *global, size_t size, duk_pool_state *own,
                                             unsigned int limit) {
	int misses = own == NULL || own->first == NULL;
	void *block = misses && duk__has_arena(global) ? duk__take_from_arena(global, size) : NULL;

	return block != NULL ? block : duk__take_from_rows(global, size, own, limit);
}

/* Serves a request from `own`, which may be NULL, else the arena, else a later row below `limit`. */
DUK__POOL_HOT void *duk__serve(duk_pool_global *global, size_t size, duk_pool_state *own,
                               unsigned int limit) {
	return DUK__WITH_ARENA ? duk__take_from_anywhere(global, size, own, limit)
	                       : duk__take_from_rows(global, size, own, limit);
}

DUK__POOL_HOT void *duk__pop_or_serve(duk_pool_global *global, size_t size, duk_pool_state *own) {
	return DUK__POOL_LIKELY(own->first != NULL) ? duk__pop(own)
	                                            : duk__serve(global, size, own, DUK__ANY_SIZE);
}

/*
 *  Free lists
 */

static inline duk_pool_free *duk__next_free(duk_pool_free *block);
static inline void duk__set_next_free(duk_pool_free *block, duk_pool_free *next);

DUK__POOL_HOT void *duk__pop(duk_pool_state *row) {
	duk_pool_free *block = row->first;

	DUK__POOL_ASSERT(block != NULL);
	DUK__POOL_ASSERT((char *) block < row->alloc_end);
	row->first = duk__next_free(block);
	return block;
}

DUK__POOL_HOT void duk__push(duk_pool_state *row, void *block) {
	DUK__POOL_ASSERT((char *) block < row->alloc_end);
	DUK__POOL_ASSERT((size_t) (row->alloc_end - (char *) block) % row->size == 0);
	DUK__POOL_ASSERT(block != row->first);
	duk__set_next_free((duk_pool_free *) block, row->first);
	row->first = (duk_pool_free *) block;
}

/*
 *  Finding a row
 *
 *  The map by size names the first row that is large enough: for each multiple of 4
 *  up to DUK__LARGEST_MAPPED, then for each doubling of that.  The map by address cuts
 *  the pools into equal pages, and names the row in which each page starts.
 */

enum {
	DUK__LARGEST_MAPPED = 4 * DUK__POOL_MAPPED_SIZES,
	DUK__LAST_MAPPED_ROW = 255 /* stands for all later rows too */
};

static void duk__fill_maps(duk_pool_global *global) {
	unsigned char *by_size = global->duk__row_by_size;
	unsigned int shift = 0;
	uint32_t size = 4;
	uint32_t page = 0;

	while (global->duk__pool_bytes > (uint32_t) DUK__POOL_MAPPED_PAGES << shift) {
		shift++;
	}
	global->duk__page_shift = (unsigned char) shift;
	DUK__POOL_LIBC(memset)(by_size, DUK__LAST_MAPPED_ROW, sizeof(global->duk__row_by_size));
	DUK__POOL_LIBC(memset)(global->duk__row_by_page, DUK__LAST_MAPPED_ROW, sizeof(global->duk__row_by_page));
	for (int i = 0; i < global->num_pools && i < DUK__LAST_MAPPED_ROW; i++) {
		const duk_pool_state *row = &global->states[i];
		while (size <= row->size && size <= (uint32_t) DUK__LARGEST_MAPPED << DUK__POOL_MAPPED_OCTAVES) {
			*by_size++ = (unsigned char) i;
			if (!DUK__WITH_ARENA || size <= global->duk__largest_size) {
				global->duk__mapped_size =
					size < DUK__LARGEST_MAPPED ? (size_t) size : (size_t) DUK__LARGEST_MAPPED;
			}
			size += size < DUK__LARGEST_MAPPED ? 4 : size;
		}
		while (page <= DUK__POOL_MAPPED_PAGES &&
		       page << shift < (size_t) (row->alloc_end - global->duk__start)) {
			global->duk__row_by_page[page++] = (unsigned char) i;
		}
	}
}

/* The two members that ascend from row to row; rows need not be sorted, but their running maximum is. */
#define DUK__SIZE_MEMBER offsetof(duk_pool_state, duk__largest_so_far)
#define DUK__END_MEMBER offsetof(duk_pool_state, alloc_end)

/* The first row from bounds[0] to bounds[1] whose member is above `key`, else the last of them. */
DUK__POOL_SHARED duk_pool_state *duk__search(const duk_pool_global *global, const unsigned char *bounds,
                                             size_t member, uintptr_t key) {
	duk_pool_state *row = global->states + bounds[0];
	size_t end = bounds[1] == DUK__LAST_MAPPED_ROW ? (size_t) global->num_pools : bounds[1] + 1u;

	DUK__POOL_ASSERT(bounds[0] < end);
	for (size_t span = end - bounds[0]; span > 1; span -= span / 2) {
		duk_pool_state *middle = row + span / 2;
		uintptr_t value;
		DUK__POOL_LIBC(memmove)(&value, (const char *) (middle - 1) + member, sizeof(value));
		row = value <= key ? middle : row;
	}
	return row;
}

/* False for size 0, as is the next. */
DUK__POOL_HOT int duk__is_mapped(const duk_pool_global *global, size_t size) {
	return size - 1 < global->duk__mapped_size;
}

DUK__POOL_HOT int duk__suits_a_row(const duk_pool_global *global, size_t size) {
	return size - 1 < global->duk__largest_size;
}

DUK__POOL_HOT duk_pool_state *duk__mapped_row(const duk_pool_global *global, size_t size) {
	DUK__POOL_ASSERT(duk__is_mapped(global, size));
	return global->states + global->duk__row_by_size[(size - 1) / 4];
}

/* How often DUK__LARGEST_MAPPED must be doubled for twice as much to hold `size`. */
DUK__POOL_HOT size_t duk__octave_of(size_t size) {
	size_t octave = 0;

#if defined(__GNUC__)
	octave = (size_t) (__builtin_clzl(DUK__LARGEST_MAPPED) -
	                   __builtin_clzl((unsigned long) (size - 1) | DUK__LARGEST_MAPPED));
#else
	for (size_t rest = (size - 1) / DUK__LARGEST_MAPPED; rest > 1; rest /= 2) {
		octave++;
	}
#endif
	return octave < DUK__POOL_MAPPED_OCTAVES ? octave : (size_t) DUK__POOL_MAPPED_OCTAVES;
}

DUK__POOL_HOT duk_pool_state *duk__search_sizes(const duk_pool_global *global, size_t size) {
	DUK__POOL_ASSERT(duk__suits_a_row(global, size));
	return duk__search(global, &global->duk__row_by_size[DUK__POOL_MAPPED_SIZES - 1 + duk__octave_of(size)],
	                   DUK__SIZE_MEMBER, size - 1);
}

/* The first row that is large enough, or NULL.  NULL for size 0. */
DUK__POOL_HOT duk_pool_state *duk__row_for_size(const duk_pool_global *global, size_t size) {
	if (duk__is_mapped(global, size)) {
		return duk__mapped_row(global, size);
	}
	return duk__suits_a_row(global, size) ? duk__search_sizes(global, size) : NULL;
}

/* False for NULL. */
DUK__POOL_HOT int duk__is_in_pools(const duk_pool_global *global, const void *ptr) {
	return (uintptr_t) ptr - (uintptr_t) global->duk__start < global->duk__pool_bytes;
}

DUK__POOL_HOT const unsigned char *duk__page_entry(const duk_pool_global *global, const char *ptr) {
	DUK__POOL_ASSERT(duk__is_in_pools(global, ptr));
	return &global->duk__row_by_page[(size_t) (ptr - global->duk__start) >> global->duk__page_shift];
}

DUK__POOL_HOT duk_pool_state *duk__row_of_block(const duk_pool_global *global, const char *ptr) {
	return duk__search(global, duk__page_entry(global, ptr), DUK__END_MEMBER, (uintptr_t) ptr);
}

/* The same, by a short cut: most pages hold one or two rows.  NULL if that does not tell. */
DUK__POOL_HOT duk_pool_state *duk__early_row_of_page(const duk_pool_global *global, const char *ptr) {
	duk_pool_state *row = global->states + *duk__page_entry(global, ptr);

	/* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): init refuses NULL states */
	return DUK__POOL_SHORT_CUTS && (ptr < row->alloc_end || ptr < (++row)->alloc_end) ? row : NULL;
}

DUK__POOL_HOT size_t duk__pool_block_size(const duk_pool_global *global, const char *ptr) {
	const duk_pool_state *row = duk__early_row_of_page(global, ptr);

	return (row != NULL ? row : duk__row_of_block(global, ptr))->size;
}

/*
 *  The arena.  Switched off, it leaves empty functions.
 */

#if defined(__cplusplus)
extern "C" {
#endif

struct duk__arena;

#if defined(DUK_ALLOC_POOL_ARENA)
/* modules/duk_alloc_arena.h has the contracts. */
/* NOLINTBEGIN(readability-redundant-declaration): a file that has both compares them */
void duk__arena_init(struct duk__arena *arena, size_t bytes);
void *duk__arena_alloc(struct duk__arena *arena, size_t size);
void *duk__arena_take_cached(struct duk__arena *arena, size_t size);
void *duk__arena_resize(struct duk__arena *arena, void *ptr, size_t size);
void duk__arena_free(struct duk__arena *arena, void *ptr);
void duk__arena_free_moved(struct duk__arena *arena, void *ptr);
void duk__arena_drain(struct duk__arena *arena);
size_t duk__arena_free_counted(struct duk__arena *arena, void *ptr);
size_t duk__arena_capacity_for(size_t size);
size_t duk__arena_capacity(struct duk__arena *arena, const void *ptr);
size_t duk__arena_free_bytes_at(struct duk__arena *arena, const void *ptr);
size_t duk__arena_largest_free(struct duk__arena *arena);
size_t duk__arena_span(struct duk__arena *arena, char **start);
/* NOLINTEND(readability-redundant-declaration) */
#else
/* GCOVR_EXCL_START: no call reaches these */
static inline void duk__arena_init(struct duk__arena *arena, size_t bytes) {
	(void) arena, (void) bytes;
}
static inline void *duk__arena_alloc(struct duk__arena *arena, size_t size) {
	return (void) arena, (void) size, (void *) NULL;
}
static inline void *duk__arena_resize(struct duk__arena *arena, void *ptr, size_t size) {
	return (void) arena, (void) ptr, (void) size, (void *) NULL;
}
static inline void duk__arena_free(struct duk__arena *arena, void *ptr) {
	(void) arena, (void) ptr;
}
static inline size_t duk__arena_capacity(struct duk__arena *arena, const void *ptr) {
	return (void) arena, (void) ptr, 0u;
}
static inline size_t duk__arena_free_bytes_at(struct duk__arena *arena, const void *ptr) {
	return (void) arena, (void) ptr, 0u;
}
static inline size_t duk__arena_largest_free(struct duk__arena *arena) {
	return (void) arena, 0u;
}
static inline size_t duk__arena_span(struct duk__arena *arena, char **start) {
	return *start = (char *) arena, 0u;
}
/* GCOVR_EXCL_STOP */
#endif

#if defined(__cplusplus)
}
#endif

DUK__POOL_HOT int duk__has_arena(const duk_pool_global *global) {
	return DUK__WITH_ARENA && global->duk__has_arena;
}

DUK__POOL_HOT struct duk__arena *duk__arena_of(const duk_pool_global *global) {
	DUK__POOL_ASSERT(duk__has_arena(global));
	return (struct duk__arena *) (void *) (global->duk__start + global->duk__pool_bytes);
}

DUK__POOL_HOT int duk__is_arena_block(const duk_pool_global *global, const void *block) {
	DUK__POOL_ASSERT(block != NULL);
	return DUK__WITH_ARENA && !duk__is_in_pools(global, block);
}

DUK__POOL_HOT size_t duk__capacity(const duk_pool_global *global, const void *block) {
	return duk__is_arena_block(global, block) ? duk__arena_capacity(duk__arena_of(global), block)
	                                          : duk__pool_block_size(global, (const char *) block);
}

/* A block that the arena has kept since it was freed, or NULL. */
DUK__POOL_HOT void *duk__take_cached(duk_pool_global *global, size_t size) {
#if defined(DUK_ALLOC_POOL_CACHE)
	return duk__has_arena(global) ? duk__arena_take_cached(duk__arena_of(global), size) : NULL;
#else
	return (void) global, (void) size, (void *) NULL;
#endif
}

DUK__POOL_HOT void *duk__take_from_arena(duk_pool_global *global, size_t size) {
	return duk__arena_alloc(duk__arena_of(global), size);
}

DUK__POOL_HOT size_t duk__give_to_arena(duk_pool_global *global, void *ptr) {
#if defined(DUK_ALLOC_POOL_ARENA) && defined(DUK_ALLOC_POOL_COLLECT_EARLY)
	return duk__arena_free_counted(duk__arena_of(global), ptr);
#else
	duk__arena_free(duk__arena_of(global), ptr);
	return 0;
#endif
}

/*
 *  Taking, giving back and resizing
 */

static inline void duk__copy_unseen(void *to, const void *from, size_t bytes);
static inline void duk__poison_block(duk_pool_global *global, char *block, size_t capacity);

#if defined(DUK_ALLOC_POOL_CHECKED)
#define DUK__WITH_CHECKS 1
#else
#define DUK__WITH_CHECKS 0
#endif

DUK__POOL_COLD void *duk__take_searching(duk_pool_global *global, size_t size) {
	return duk__pop_or_serve(global, size, duk__search_sizes(global, size));
}

/* Apart from the hook, whose common path would pay for the NULL. */
DUK__POOL_COLD void *duk__take_unmapped_from_pools(duk_pool_global *global, size_t size) {
	return duk__suits_a_row(global, size) ? duk__pop_or_serve(global, size, duk__search_sizes(global, size))
	                                      : NULL;
}

DUK__POOL_HOT void *duk__take(duk_pool_global *global, size_t size) {
	if (!DUK__POOL_SHORT_CUTS) {
		return duk__serve(global, size, duk__row_for_size(global, size), DUK__ANY_SIZE);
	}
	if (DUK__POOL_LIKELY(duk__is_mapped(global, size))) {
		return duk__pop_or_serve(global, size, duk__mapped_row(global, size));
	}
	if (!DUK__WITH_ARENA) {
		return duk__take_unmapped_from_pools(global, size);
	}
	if (duk__suits_a_row(global, size)) {
		return duk__take_searching(global, size);
	}
	return duk__has_arena(global) ? duk__take_from_arena(global, size) : NULL;
}

DUK__POOL_COLD size_t duk__push_searching(duk_pool_global *global, void *ptr) {
	duk_pool_state *row = duk__row_of_block(global, (char *) ptr);

	duk__push(row, ptr);
	return row->size;
}

/* Takes NULL too.  Returns the block's capacity, at least where collecting early needs it. */
DUK__POOL_HOT size_t duk__give_back(duk_pool_global *global, void *ptr) {
	if (DUK__POOL_LIKELY(duk__is_in_pools(global, ptr))) {
		duk_pool_state *row = duk__early_row_of_page(global, (char *) ptr);
		if (row == NULL) {
			return duk__push_searching(global, ptr);
		}
		duk__push(row, ptr);
		return row->size;
	}
	return ptr != NULL ? duk__give_to_arena(global, ptr) : 0;
}

#if defined(DUK_ALLOC_POOL_BOUNDED_CACHE)
#define DUK__WITH_BOUNDED_CACHE 1

DUK__POOL_HOT void duk__give_back_moved(duk_pool_global *global, void *ptr) {
	if (duk__is_arena_block(global, ptr)) {
		duk__arena_free_moved(duk__arena_of(global), ptr);
	} else {
		duk__give_back(global, ptr);
	}
}

DUK__POOL_HOT void *duk__drain_if_refused(duk_pool_global *global, void *block, size_t size) {
	if (block == NULL && size != 0 && duk__has_arena(global)) {
		duk__arena_drain(duk__arena_of(global));
	}
	return block;
}
#else
#define DUK__WITH_BOUNDED_CACHE 0

DUK__POOL_HOT void duk__give_back_moved(duk_pool_global *global, void *ptr) {
	duk__give_back(global, ptr);
}

DUK__POOL_HOT void *duk__drain_if_refused(duk_pool_global *global, void *block, size_t size) {
	return (void) global, (void) size, block;
}
#endif

/* Finishes a realloc for which `target`, or NULL, was found. */
static void *duk__move(duk_pool_global *global, void *ptr, size_t capacity, void *target, size_t size) {
	if (target == NULL) {
		return size <= capacity ? ptr : NULL;
	}
	duk__copy_unseen(target, ptr, (size < capacity ? size : capacity) - DUK__POOL_GUARD_BYTES);
	duk__poison_block(global, (char *) ptr, capacity);
	duk__give_back_moved(global, ptr);
	return target;
}

DUK__POOL_HOT void *duk__resize(duk_pool_global *global, void *ptr, size_t size) {
	duk_pool_state *own;
	unsigned int limit;
	size_t capacity;

	if (DUK__WITH_CHECKS) {
		/* Moving whenever possible exposes stale pointers. */
		return duk__move(global, ptr, duk__capacity(global, ptr), duk__take(global, size), size);
	}
	own = duk__row_for_size(global, size);
	if (duk__is_arena_block(global, ptr) && (own == NULL || own->first == NULL)) {
		void *resized = duk__arena_resize(duk__arena_of(global), ptr, size);
		if (resized != NULL) {
			return resized;
		}
		if (DUK__WITH_BOUNDED_CACHE) {
			/* There is no time to ask the arena twice. */
			void *borrowed = duk__take_from_rows(global, size, own, DUK__ANY_SIZE);
			return borrowed == NULL ? NULL
			                        : duk__move(global, ptr, duk__capacity(global, ptr), borrowed, size);
		}
	}
	capacity = duk__capacity(global, ptr);
	/* A pool block that shrinks moves only to a smaller one. */
	limit = size <= capacity && !duk__is_arena_block(global, ptr) ? (unsigned int) capacity : DUK__ANY_SIZE;
	if (own != NULL && own->size >= limit) {
		return ptr;
	}
	if (DUK__POOL_SHORT_CUTS && own != NULL && own->first != NULL) {
		return duk__move(global, ptr, capacity, duk__pop(own), size);
	}
	return duk__move(global, ptr, capacity, duk__serve(global, size, own, limit), size);
}

/*
 *  Dividing the region
 */

static inline void duk__observe_reuse(const char *start, const char *region, size_t size,
                                      const duk_pool_global *global, const duk_pool_state *states, int rows);
static inline void duk__observe_new_heap(duk_pool_global *global);

/* A free block holds a link.  The simulator's links have 4 bytes on any host. */
#if defined(DUK__POOL_SHORT_LINKS)
#define DUK__SMALLEST_BLOCK 4u
#else
#define DUK__SMALLEST_BLOCK sizeof(duk_pool_free)
#endif

#if defined(DUK_ALLOC_POOL_ALIGN)
#define DUK__ROW_ALIGN ((unsigned int) DUK_ALLOC_POOL_ALIGN)
#else
#define DUK__ROW_ALIGN 4u
#endif

typedef struct {
	const duk_pool_config *configs;
	int rows;
	uint32_t padding;   /* before the aligned region */
	uint32_t bytes;     /* of the aligned region */
	uint32_t spare;     /* what the rows leave of it at t */
	uint32_t last_room; /* what the rows before the last leave */
	uint64_t t;         /* with 32 fraction bits */
} duk__plan;

static inline int duk__is_arena_row(unsigned int size) {
	return DUK__WITH_ARENA && size == DUK_POOL_ARENA;
}

static inline int duk__is_over_limit(uintmax_t bytes) {
	return bytes > DUK_POOL_MAX_REGION_BYTES;
}

/* What one block of a row takes.  The arena is counted in bytes. */
static uint32_t duk__unit(const duk_pool_config *config) {
	return duk__is_arena_row(config->size) ? 1 : (uint32_t) config->size + DUK__POOL_GUARD_BYTES;
}

/* floor((a*t + b) / size); past 4 GiB, a count that no region holds. */
static uint32_t duk__count_at(const duk_pool_config *config, uint64_t t) {
	uint64_t share =
		(uint64_t) config->a * (uint32_t) (t >> 32) + ((uint64_t) config->a * (uint32_t) t >> 32) + config->b;
	return (share >> 32 != 0 ? UINT32_MAX : (uint32_t) share) /
	       (duk__is_arena_row(config->size) ? 1 : config->size);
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

static duk__pool_init_result duk__check_rows(const duk_pool_config *configs, int rows) {
	if (configs == NULL || rows <= 0) {
		return DUK__POOL_NO_ROWS;
	}
	for (int i = 0; i < rows; i++) {
		unsigned int size = configs[i].size;
		if (size == DUK_POOL_ARENA) {
			return DUK__WITH_ARENA && i == rows - 1 ? DUK__POOL_ACCEPTED : DUK__POOL_BAD_ARENA_ROW;
		}
		if (size % DUK__ROW_ALIGN != 0 || size < DUK__SMALLEST_BLOCK || duk__is_over_limit(size)) {
			return DUK__POOL_BAD_BLOCK_SIZE;
		}
	}
	return DUK__POOL_ACCEPTED;
}

/* Completes a plan whose configs and rows are set. */
static duk__pool_init_result duk__make_plan(duk__plan *plan, const char *region, size_t size) {
	duk__pool_init_result result = duk__check_rows(plan->configs, plan->rows);

	if (result != DUK__POOL_ACCEPTED) {
		return result;
	}
	if (region == NULL) {
		return DUK__POOL_NO_REGION;
	}
	if (duk__is_over_limit(size)) {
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
	if (duk__is_arena_row(plan->configs[plan->rows - 1].size) && plan->last_room < DUK_POOL_MIN_ARENA_BYTES) {
		return DUK__POOL_ARENA_TOO_SMALL;
	}
	return DUK__POOL_ACCEPTED;
}

static void duk__assign_counts(duk_pool_state *states, const duk__plan *plan) {
	uint32_t spare = plan->spare;

	for (int i = plan->rows - 1; i >= 0; i--) {
		const duk_pool_config *config = &plan->configs[i];
		uint32_t unit = duk__unit(config);
		states[i].size = config->size + (config->size == DUK_POOL_ARENA ? 0 : DUK__POOL_GUARD_BYTES);
		states[i].count = (unsigned int) (duk__count_at(config, plan->t) + spare / unit);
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

static void duk__lay_out_arena(duk_pool_global *global) {
	duk_pool_state *row = &global->states[global->num_pools - 1];

	if (duk__is_arena_row(row->size)) {
		/* Pools that are only 4-aligned can end between two granules. */
		unsigned int padding =
			(unsigned int) global->duk__pool_bytes % DUK_POOL_ALIGNMENT / DUK__ROW_ALIGN * DUK__ROW_ALIGN;
		row->alloc_end += row->count;
		row->count -= padding;
		global->duk__pool_bytes += padding;
		global->duk__has_arena = 1;
		duk__arena_init(duk__arena_of(global), row->count);
		/* A request that only empty rows at the table's end would hold goes to the arena with no search. */
		global->duk__largest_size = 0;
		for (const duk_pool_state *pool = global->states; pool < row; pool++) {
			if (pool->count != 0) {
				global->duk__largest_size = (unsigned int) pool->duk__largest_so_far;
			}
		}
	}
}

void *duk_alloc_pool_init_uncompressed(char *region, size_t size, const duk_pool_config *configs,
                                       duk_pool_state *states, int num_pools, duk_pool_global *global) {
	duk__plan plan;
	char *start;

	plan.configs = configs;
	plan.rows = num_pools;
	if (states == NULL || global == NULL || duk__make_plan(&plan, region, size) != DUK__POOL_ACCEPTED) {
		return NULL;
	}
	start = region + plan.padding;
	duk__observe_reuse(start, region, size, global, states, num_pools);

	DUK__POOL_LIBC(memset)(global, 0, sizeof(*global));
	DUK__POOL_LIBC(memset)(states, 0, sizeof(*states) * (size_t) num_pools);
	global->states = states;
	global->num_pools = num_pools;
	global->duk__start = start;
	duk__assign_counts(states, &plan);
	duk__lay_out_pools(global);
	duk__lay_out_arena(global);
	duk__fill_maps(global);
	duk__observe_new_heap(global);
	return global;
}

#if defined(DUK_ALLOC_POOL_ARENA)
void *duk_alloc_pool_init_buffer(void *buffer, size_t size) {
	static const duk_pool_config arena_only = {DUK_POOL_ARENA, 1, 0};
	struct duk__own_state {
		duk_pool_global global;
		duk_pool_state state;
	} * own;
	size_t padding = (0u - (uintptr_t) buffer) % sizeof(void *);
	size_t taken = padding + sizeof(*own);

	if (buffer == NULL || size < taken) {
		return NULL;
	}
	own = (struct duk__own_state *) (void *) ((char *) buffer + padding);
	return duk_alloc_pool_init((char *) (own + 1), size - taken, &arena_only, &own->state, 1, &own->global);
}
#endif

/*
 *  Pointer compression
 */

/* Multiplying by it spreads an address over the high bits. */
#define DUK__GOLDEN_RATIO UINT32_C(0x9e3779b1)

/* Codes count words from 1. */
#define DUK__REACH_BELOW(code) (((uint32_t) (code) -1) * 4)

#if defined(DUK_USE_HEAPPTR16) && defined(DUK_USE_ROM_OBJECTS)
#define DUK__HEAP_REACH DUK__REACH_BELOW(DUK__POOL_ROM_FIRST)

const void *duk_alloc_pool_romptr_low;
const void *duk_alloc_pool_romptr_high;
size_t duk__pool_heap_span;
static size_t duk__unreachable_bytes;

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
	uint16_t *recent =
		duk__rom_cache[(uint32_t) (uintptr_t) ptr * DUK__GOLDEN_RATIO >> (32 - DUK__ROM_CACHE_BITS)];

	if (duk_rom_compressed_pointers[recent[0]] == ptr) {
		return (duk_uint16_t) (DUK__POOL_ROM_FIRST + recent[0]);
	}
	if (duk_rom_compressed_pointers[recent[1]] == ptr) {
		return (duk_uint16_t) (DUK__POOL_ROM_FIRST + recent[1]);
	}
	return duk__search_rom(ptr, recent);
}

/* The compressed heap has `span` bytes, and lost `unreachable` more to the codes of ROM pointers. */
static void duk__init_rom(size_t span, size_t unreachable) {
	duk__pool_heap_span = span + 3; /* its last byte, counted from the base */
	duk__unreachable_bytes = unreachable;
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

static inline size_t duk__unreachable_bytes_of(const duk_pool_global *global) {
	return (uintptr_t) global->duk__start - 4 == DUK__POOL_BASE ? duk__unreachable_bytes : 0;
}
#else
#define DUK__HEAP_REACH DUK__REACH_BELOW(0x10000)

static inline size_t duk__unreachable_bytes_of(const duk_pool_global *global) {
	return (void) global, 0u;
}
#endif

/* Cuts `size` to what compressed pointers reach, or refuses it. */
static inline duk__pool_init_result duk__check_reach(const char *region, size_t *size) {
#if defined(DUK_USE_HEAPPTR16)
#if defined(DUK_ALLOC_POOL_PTRCOMP_REGION)
	if (region != DUK_ALLOC_POOL_PTRCOMP_REGION || (uintptr_t) region % DUK_POOL_ALIGNMENT != 0) {
		return DUK__POOL_WRONG_REGION;
	}
#endif
	if (*size > DUK__REACH_BELOW(0x10000)) {
		return DUK__POOL_REGION_TOO_LARGE;
	}
	*size = *size < DUK__HEAP_REACH ? *size : DUK__HEAP_REACH;
#endif
	return (void) region, (void) size, DUK__POOL_ACCEPTED;
}

#if defined(DUK_USE_HEAPPTR16)
uint8_t *duk_alloc_pool_ptrcomp_base;

void *duk_alloc_pool_init(char *region, size_t size, const duk_pool_config *configs, duk_pool_state *states,
                          int num_pools, duk_pool_global *global) {
	size_t reached = size;

	if (duk__check_reach(region, &reached) != DUK__POOL_ACCEPTED ||
	    duk_alloc_pool_init_uncompressed(region, reached, configs, states, num_pools, global) == NULL) {
		return NULL;
	}
	duk_alloc_pool_ptrcomp_base = (uint8_t *) ((uintptr_t) global->duk__start - 4);
#if defined(DUK_USE_ROM_OBJECTS)
	duk__init_rom((size_t) (region + reached - global->duk__start), size - reached);
#endif
	return global;
}
#endif

/*
 *  The modules that watch the hooks.  One that is switched off leaves empty functions.
 */

#if defined(__cplusplus)
extern "C" {
#endif

#if defined(DUK_ALLOC_POOL_CHECKED)
/* modules/duk_alloc_checked.h has the contracts. */
void duk__checked_init(duk_pool_global *global);
int duk__checked_may_take(duk_pool_global *global, size_t capacity);
int duk__checked_may_free(duk_pool_global *global, void *ptr);
void duk__checked_seal(char *block, size_t size, size_t capacity);
size_t duk__checked_slack(const char *block, size_t capacity);
void duk__checked_poison(duk_pool_global *global, char *block, size_t capacity);
#else
static inline void duk__checked_init(duk_pool_global *global) {
	(void) global;
}
static inline int duk__checked_may_take(duk_pool_global *global, size_t capacity) {
	return (void) global, (void) capacity, 1;
}
static inline int duk__checked_may_free(duk_pool_global *global, void *ptr) {
	return (void) global, (void) ptr, 1;
}
static inline void duk__checked_seal(char *block, size_t size, size_t capacity) {
	(void) block, (void) size, (void) capacity;
}
static inline size_t duk__checked_slack(const char *block, size_t capacity) {
	return (void) block, (void) capacity, 0u;
}
static inline void duk__checked_poison(duk_pool_global *global, char *block, size_t capacity) {
	(void) global, (void) block, (void) capacity;
}
#endif

/* modules/duk_alloc_collect.h */
void *duk__collect_count_new(duk_pool_global *global, void *block, size_t capacity);
void duk__collect_count_freed(duk_pool_global *global, const char *block, size_t capacity);

/* modules/duk_alloc_diagnostics.h */
void duk__pool_report_failure(duk_pool_global *global, size_t size, size_t largest_free);

#if defined(__cplusplus)
}
#endif

/*
 *  Memory checkers.  To them, all of the region but the live blocks is off limits.
 */

typedef enum {
	DUK__HEAP_BEGINS,
	DUK__HEAP_ENDS,
	DUK__BLOCK_BEGINS,
	DUK__BLOCK_MUST_BE_LIVE,
	DUK__BLOCK_ENDS,
	DUK__BYTES_OPEN,
	DUK__BYTES_CLOSE
} duk__checker_event;

#if defined(__has_feature)
#define DUK__POOL_HAS_FEATURE(name) __has_feature(name)
#else
#define DUK__POOL_HAS_FEATURE(name) 0
#endif

#if (defined(__SANITIZE_ADDRESS__) || DUK__POOL_HAS_FEATURE(address_sanitizer)) &&                           \
	!defined(DUK_ALLOC_POOL_NO_ASAN)
#include <sanitizer/asan_interface.h>
#define DUK__WITH_CHECKER 1

static void duk__tell_checker(duk__checker_event event, const char *heap, const void *start, size_t bytes) {
	(void) heap;
	if (event == DUK__BLOCK_BEGINS || event == DUK__BYTES_OPEN) {
		ASAN_UNPOISON_MEMORY_REGION(start, bytes);
	} else if (event == DUK__BLOCK_ENDS || event == DUK__BYTES_CLOSE) {
		ASAN_POISON_MEMORY_REGION(start, bytes);
	} else if (event == DUK__BLOCK_MUST_BE_LIVE) {
		/* If this read is reported, the block was freed before. */
		(void) *(const volatile char *) start;
	}
}

/* Copies to a lower or a separate place, even if the bytes are off limits. */
__attribute__((no_sanitize_address)) static inline void duk__copy_unseen(void *to, const void *from,
                                                                         size_t bytes) {
	for (size_t i = 0; i < bytes; i++) {
		((volatile char *) to)[i] = ((const char *) from)[i];
	}
}
#elif defined(DUK_ALLOC_POOL_VALGRIND)
#include <valgrind/memcheck.h>
#define DUK__WITH_CHECKER 1

static void duk__tell_checker(duk__checker_event event, const char *heap, const void *start, size_t bytes) {
	if (event == DUK__HEAP_BEGINS) {
		VALGRIND_CREATE_MEMPOOL(heap, 0, 0);
	} else if (event == DUK__HEAP_ENDS && VALGRIND_MEMPOOL_EXISTS(heap)) {
		VALGRIND_DESTROY_MEMPOOL(heap);
	} else if (event == DUK__BLOCK_BEGINS) {
		VALGRIND_MEMPOOL_ALLOC(heap, start, bytes);
	} else if (event == DUK__BLOCK_ENDS) {
		VALGRIND_MEMPOOL_FREE(heap, start);
		(void) VALGRIND_MAKE_MEM_NOACCESS(start, bytes);
	} else if (event == DUK__BYTES_OPEN) {
		(void) VALGRIND_MAKE_MEM_DEFINED(start, bytes);
	} else if (event == DUK__BYTES_CLOSE) {
		(void) VALGRIND_MAKE_MEM_NOACCESS(start, bytes);
	}
}

static inline void duk__copy_unseen(void *to, const void *from, size_t bytes) {
	VALGRIND_DISABLE_ERROR_REPORTING;
	DUK__POOL_LIBC(memmove)(to, from, bytes);
	VALGRIND_ENABLE_ERROR_REPORTING;
	(void) VALGRIND_MAKE_MEM_DEFINED_IF_ADDRESSABLE(to, bytes);
}
#else
#define DUK__WITH_CHECKER 0

static inline void duk__tell_checker(duk__checker_event event, const char *heap, const void *start,
                                     size_t bytes) {
	(void) event, (void) heap, (void) start, (void) bytes;
}

static inline void duk__copy_unseen(void *to, const void *from, size_t bytes) {
	DUK__POOL_LIBC(memmove)(to, from, bytes);
}
#endif

static inline uint32_t duk__word_at(const char *address) {
	uint32_t word;

	duk__copy_unseen(&word, address, sizeof(word));
	return word;
}

static inline void duk__set_word_at(char *address, uint32_t word) {
	duk__copy_unseen(address, &word, sizeof(word));
}

#if defined(DUK__POOL_SHORT_LINKS)
/* The simulator's links are relative, so that a 64-bit host can replay the
 * 4-byte blocks of a 32-bit target.
 */
static inline duk_pool_free *duk__next_free(duk_pool_free *block) {
	int32_t distance = (int32_t) duk__word_at((char *) block);
	return distance == 0 ? NULL : (duk_pool_free *) ((char *) block + distance);
}

static inline void duk__set_next_free(duk_pool_free *block, duk_pool_free *next) {
	duk__set_word_at((char *) block, next == NULL ? 0u : (uint32_t) ((char *) next - (char *) block));
}
#else
static inline duk_pool_free *duk__next_free(duk_pool_free *block) {
	duk_pool_free copy;

	if (!DUK__WITH_CHECKER) {
		return block->next;
	}
	duk__copy_unseen(&copy, block, sizeof(copy));
	return copy.next;
}

static inline void duk__set_next_free(duk_pool_free *block, duk_pool_free *next) {
	duk_pool_free copy = {next};

	if (DUK__WITH_CHECKER) {
		duk__copy_unseen(block, &copy, sizeof(copy));
	} else {
		block->next = next;
	}
}
#endif

/*
 *  Tracking.  Each count function adds a block, or with `sign` -1 takes it off.
 */

static inline duk_pool_state *duk__row_counting(const duk_pool_global *global, const char *block) {
	return duk__is_arena_block(global, block) ? &global->states[global->num_pools - 1]
	                                          : duk__row_of_block(global, block);
}

#if defined(DUK_ALLOC_POOL_TRACK_WASTE)
#define DUK__WITH_WASTE 1

/* Returns the change. */
static size_t duk__count_waste(duk_pool_state *row, size_t slack, int sign) {
	size_t whole_words = slack / 4 * 4;
	/* Data that passes for a slack word must not wrap the counters. */
	size_t change = sign < 0 && whole_words > row->waste_bytes ? 0 : (size_t) sign * whole_words;

	row->waste_bytes += (unsigned int) change;
	return change;
}

static inline size_t duk__waste_of(const duk_pool_state *row) {
	return row->waste_bytes;
}
#else
#define DUK__WITH_WASTE 0

static inline size_t duk__count_waste(duk_pool_state *row, size_t slack, int sign) {
	return (void) row, (void) slack, (void) sign, 0u;
}
static inline size_t duk__waste_of(const duk_pool_state *row) {
	return (void) row, 0u;
}
#endif

#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
#define DUK__WITH_HIGHWATER 1

static void duk__count_use(duk_pool_global *global, duk_pool_state *row, size_t capacity, size_t waste_change,
                           int sign) {
	DUK__POOL_ASSERT(sign > 0 || row->used_bytes >= capacity);
	row->used_count += (unsigned int) sign;
	row->used_bytes += (unsigned int) ((size_t) sign * capacity);
	global->used_bytes += (size_t) sign * capacity;
	global->waste_bytes += waste_change;
	if (row->used_count > row->hwm_used_count) {
		row->hwm_used_count = row->used_count;
	}
	if (global->used_bytes > global->hwm_used_bytes) {
		global->hwm_used_bytes = global->used_bytes;
		global->hwm_waste_bytes = global->waste_bytes;
	}
}

static inline size_t duk__row_peak(const duk_pool_state *row) {
	return row->hwm_used_count;
}

static inline void duk__get_peaks(const duk_pool_global *global, duk_pool_global_stats *stats) {
	stats->hwm_used_bytes = global->hwm_used_bytes;
	stats->hwm_waste_bytes = global->hwm_waste_bytes;
}

void duk_alloc_pool_reset_peak(void *udata) {
	duk_pool_global *global = (duk_pool_global *) udata;

	global->hwm_used_bytes = global->used_bytes;
	global->hwm_waste_bytes = global->waste_bytes;
	for (int i = 0; i < global->num_pools; i++) {
		global->states[i].hwm_used_count = global->states[i].used_count;
	}
}
#else
#define DUK__WITH_HIGHWATER 0

static inline void duk__count_use(duk_pool_global *global, duk_pool_state *row, size_t capacity,
                                  size_t waste_change, int sign) {
	(void) global, (void) row, (void) capacity, (void) waste_change, (void) sign;
}
static inline size_t duk__row_peak(const duk_pool_state *row) {
	return (void) row, 0u;
}
static inline void duk__get_peaks(const duk_pool_global *global, duk_pool_global_stats *stats) {
	(void) global, (void) stats;
}
#endif

/* Counts how a request for `size` bytes was served: by `block`, or not at all. */
static inline void duk__count_outcome(duk_pool_global *global, const char *block, size_t size) {
#if defined(DUK_ALLOC_POOL_DIAGNOSTICS)
	if (block == NULL && size != 0) {
		duk__pool_report_failure(global, size, duk_alloc_pool_largest_free(global));
	} else if (duk__is_in_pools(global, block) &&
	           duk__row_of_block(global, block) != duk__row_for_size(global, size + DUK__POOL_GUARD_BYTES)) {
		global->borrow_count++;
	}
#endif
	(void) global, (void) block, (void) size;
}

/* Slack is the part of a block that was not asked for.  With waste tracking, a block that has a word
 * or more of it keeps the number in its last word, mixed with that word's address so that data is
 * not taken for it.  The checked build has its own record, which data cannot imitate.
 */
#define DUK__WITH_SLACK_WORDS (DUK__WITH_WASTE && !DUK__WITH_CHECKS)

static inline uint32_t duk__slack_key(const char *block_end) {
	/* The top bits are 10, which neither small numbers nor ASCII have. */
	return (uint32_t) (uintptr_t) block_end * DUK__GOLDEN_RATIO >> 2 | UINT32_C(1) << 31;
}

static inline size_t duk__slack(const char *block, size_t capacity) {
	if (DUK__WITH_SLACK_WORDS) {
		uint32_t slack = duk__word_at(block + capacity - 4) ^ duk__slack_key(block + capacity);
		return slack >= 4 && slack < capacity ? (size_t) slack : 0;
	}
	return duk__checked_slack(block, capacity);
}

static inline void duk__erase_slack(char *block, size_t capacity) {
	if (DUK__WITH_SLACK_WORDS && duk__slack(block, capacity) != 0) {
		duk__set_word_at(block + capacity - 4, 0);
	}
}

/* The first `kept` bytes of the block are the caller's data. */
static inline void duk__record_slack(char *block, size_t capacity, size_t size, size_t kept) {
	if (DUK__WITH_SLACK_WORDS && capacity - size >= 4) {
		duk__set_word_at(block + capacity - 4,
		                 (uint32_t) (capacity - size) ^ duk__slack_key(block + capacity));
	} else if (kept <= capacity - 4) {
		/* An earlier allocator in this region may have left a slack word. */
		duk__erase_slack(block, capacity);
	}
	duk__checked_seal(block, size, capacity);
}

/*
 *  Counting the bytes in use, for collecting early
 */

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
/* Takes NULL too.  Returns `block`. */
DUK__POOL_HOT void *duk__count_new(duk_pool_global *global, char *block, size_t size) {
	if (block == NULL) {
		global->duk__collect.failed_calls += size != 0;
		return NULL;
	}
#if defined(DUK_ALLOC_POOL_ARENA)
	if (duk__is_arena_block(global, block)) {
		return duk__collect_count_new(global, block, duk__arena_capacity_for(duk__with_guard(size)));
	}
#endif
	return duk__collect_count_new(global, block, duk__pool_block_size(global, block));
}

/* A block from the cache is counted but starts no collection: the next one from elsewhere does. */
DUK__POOL_HOT void duk__count_cached(duk_pool_global *global, size_t size) {
	duk__pool_collect_state *state = &global->duk__collect;

	state->used_bytes += (size + DUK_POOL_ALIGNMENT - 1) / DUK_POOL_ALIGNMENT * DUK_POOL_ALIGNMENT;
	if (state->used_bytes > state->peak_bytes) {
		state->peak_bytes = state->used_bytes;
	}
}

static inline void duk__count_freed(duk_pool_global *global, char *block, size_t capacity) {
	if (block != NULL) {
		duk__collect_count_freed(global, block, capacity);
	}
}

static inline void duk__count_before_realloc(duk_pool_global *global, char *old) {
	duk__collect_count_freed(global, old, duk__capacity(global, old));
}

static inline void duk__count_after_realloc(duk_pool_global *global, char *old, char *block) {
	if (block == NULL) {
		global->duk__collect.failed_calls++;
		block = old;
	}
	(void) duk__collect_count_new(global, block, duk__capacity(global, block));
}
#else
DUK__POOL_HOT void *duk__count_new(duk_pool_global *global, char *block, size_t size) {
	return (void) global, (void) size, block;
}
DUK__POOL_HOT void duk__count_cached(duk_pool_global *global, size_t size) {
	(void) global, (void) size;
}
static inline void duk__count_freed(duk_pool_global *global, char *block, size_t capacity) {
	(void) global, (void) block, (void) capacity;
}
static inline void duk__count_before_realloc(duk_pool_global *global, char *old) {
	(void) global, (void) old;
}
static inline void duk__count_after_realloc(duk_pool_global *global, char *old, char *block) {
	(void) global, (void) old, (void) block;
}
#endif

/*
 *  Observing the hooks: tracking, checks, memory checkers and collecting early see each block begin and end.
 */

enum { DUK__WITH_COUNTS = DUK__WITH_HIGHWATER + DUK__WITH_WASTE != 0 };
enum { DUK__OBSERVED = DUK__WITH_COUNTS + DUK__WITH_CHECKER != 0 };

static inline void duk__count(duk_pool_global *global, const char *block, size_t capacity, size_t slack,
                              int sign) {
	if (DUK__WITH_COUNTS) {
		duk_pool_state *row = duk__row_counting(global, block);
		duk__count_use(global, row, capacity, duk__count_waste(row, slack, sign), sign);
	}
}

/* Records a block that was just placed, or NULL.  Its first `kept` bytes are the caller's data. */
static inline void duk__begin_block(duk_pool_global *global, char *block, size_t size, size_t kept) {
	if (DUK__OBSERVED && block != NULL) {
		size_t capacity = duk__capacity(global, block);

		DUK__POOL_ASSERT(kept <= size);
		DUK__POOL_ASSERT(size + DUK__POOL_GUARD_BYTES <= capacity);
		duk__tell_checker(DUK__BLOCK_BEGINS, global->duk__start, block, size);
		duk__tell_checker(DUK__BYTES_OPEN, global->duk__start, block, kept);
		duk__record_slack(block, capacity, size, kept);
		duk__count(global, block, capacity, capacity - size, 1);
	}
}

/* Records that a block, or NULL, is no longer live.  Its usable bytes stay as they are. */
static inline duk__ended duk__end_block(duk_pool_global *global, char *block) {
	duk__ended was = {0, 0, 0};

	if (DUK__OBSERVED && block != NULL) {
		duk__tell_checker(DUK__BLOCK_MUST_BE_LIVE, global->duk__start, block, 1);
		was.capacity = duk__capacity(global, block);
		was.usable_size = was.capacity - duk__slack(block, was.capacity);
		was.last_word = duk__word_at(block + was.capacity - 4);
		duk__erase_slack(block, was.capacity);
		duk__count(global, block, was.capacity, was.capacity - was.usable_size, -1);
		duk__tell_checker(DUK__BLOCK_ENDS, global->duk__start, block, was.capacity);
	}
	return was;
}

static inline duk__ended duk__prepare_realloc(duk_pool_global *global, char *block) {
	duk__count_before_realloc(global, block);
	return duk__end_block(global, block);
}

/* After a realloc of the ended `old`, records whichever block now has its data. */
static inline void duk__observe_realloc(duk_pool_global *global, char *old, duk__ended was, char *block,
                                        size_t size) {
	if (block == NULL) {
		duk__begin_block(global, old, was.usable_size, was.usable_size);
	} else {
		duk__begin_block(global, block, size, size < was.usable_size ? size : was.usable_size);
	}
	if (DUK__WITH_SLACK_WORDS && block != NULL && size > was.capacity) {
		/* What was erased as a slack word may, by rare chance, have been data. */
		duk__set_word_at(block + was.capacity - 4, was.last_word);
	}
	duk__count_after_realloc(global, old, block);
	if (block != old) {
		duk__count_outcome(global, block, size);
	}
}

/* The bytes that a request takes.  0 stays 0, and a size that would overflow stays too large. */
DUK__POOL_HOT size_t duk__with_guard(size_t size) {
	return size == 0 || size + DUK__POOL_GUARD_BYTES < size ? size : size + DUK__POOL_GUARD_BYTES;
}

static inline int duk__may_take(duk_pool_global *global, size_t size) {
	return duk__checked_may_take(global, duk__with_guard(size));
}

static inline int duk__may_free(duk_pool_global *global, void *ptr) {
	return duk__checked_may_free(global, ptr);
}

static inline void duk__poison_block(duk_pool_global *global, char *block, size_t capacity) {
	duk__checked_poison(global, block, capacity);
}

DUK__POOL_HOT void *duk__observe_cached(duk_pool_global *global, char *block, size_t size) {
	duk__begin_block(global, block, size, 0);
	duk__count_cached(global, size);
	return block;
}

DUK__POOL_HOT void *duk__observe_alloc(duk_pool_global *global, char *block, size_t size) {
	duk__begin_block(global, block, size, 0);
	duk__count_outcome(global, block, size);
	return duk__count_new(global, block, size);
}

static inline void duk__observe_free(duk_pool_global *global, char *block) {
	duk__poison_block(global, block, duk__end_block(global, block).capacity);
}

/* An earlier allocator may have closed any of the memory that init is given. */
static inline void duk__observe_reuse(const char *start, const char *region, size_t size,
                                      const duk_pool_global *global, const duk_pool_state *states, int rows) {
	duk__tell_checker(DUK__HEAP_ENDS, start, NULL, 0);
	duk__tell_checker(DUK__BYTES_OPEN, start, region, size);
	duk__tell_checker(DUK__BYTES_OPEN, start, global, sizeof(*global));
	duk__tell_checker(DUK__BYTES_OPEN, start, states, sizeof(*states) * (size_t) rows);
}

static inline void duk__observe_new_heap(duk_pool_global *global) {
	duk__checked_init(global);
	duk__tell_checker(DUK__HEAP_BEGINS, global->duk__start, NULL, 0);
	duk__tell_checker(DUK__BYTES_CLOSE, global->duk__start, global->duk__start, global->duk__pool_bytes);
	if (DUK__WITH_CHECKER && duk__has_arena(global)) {
		char *start;
		size_t bytes = duk__arena_span(duk__arena_of(global), &start);
		duk__tell_checker(DUK__BYTES_CLOSE, global->duk__start, start, bytes);
	}
}

void duk_alloc_pool_release(void *udata) {
	duk_pool_global *global = (duk_pool_global *) udata;
	size_t bytes = (size_t) (global->states[global->num_pools - 1].alloc_end - global->duk__start);

	duk__tell_checker(DUK__HEAP_ENDS, global->duk__start, NULL, 0);
	duk__tell_checker(DUK__BYTES_OPEN, global->duk__start, global->duk__start, bytes);
}

/*
 *  Queries
 */

duk__pool_init_result duk__pool_check_init(const char *region, size_t size, const duk_pool_config *configs,
                                           int num_pools) {
	duk__pool_init_result result = duk__check_reach(region, &size);
	duk__plan plan;

	plan.configs = configs;
	plan.rows = num_pools;
	return result != DUK__POOL_ACCEPTED ? result : duk__make_plan(&plan, region, size);
}

size_t duk_alloc_pool_usable_size(void *udata, void *ptr) {
	duk_pool_global *global = (duk_pool_global *) udata;
	size_t size;

	if (ptr == NULL) {
		return 0;
	}
	size = duk__capacity(global, ptr);
	size -= duk__slack((char *) ptr, size);
	duk__tell_checker(DUK__BYTES_OPEN, global->duk__start, ptr, size);
	return size;
}

size_t duk_alloc_pool_largest_free(void *udata) {
	duk_pool_global *global = (duk_pool_global *) udata;
	size_t largest = duk__has_arena(global) ? duk__arena_largest_free(duk__arena_of(global)) : 0;

	for (duk_pool_state *row = global->states; row < global->states + global->num_pools; row++) {
		if (row->first != NULL && row->size > largest) {
			largest = row->size;
		}
	}
	return largest > DUK__POOL_GUARD_BYTES ? largest - DUK__POOL_GUARD_BYTES : 0;
}

static inline void duk__add_arena_stats(struct duk__arena *arena, duk_pool_stats *stats) {
	char *block;
	size_t bytes;

	for (size_t rest = duk__arena_span(arena, &block); rest != 0; rest -= bytes, block += bytes) {
		bytes = duk__arena_free_bytes_at(arena, block);
		if (bytes != 0) {
			stats->free_count++;
			stats->free_bytes += bytes;
		} else {
			bytes = duk__arena_capacity(arena, block);
			stats->used_count++;
			stats->used_bytes += bytes;
		}
		DUK__POOL_ASSERT(bytes <= rest);
	}
}

void duk_alloc_pool_get_pool_stats(duk_pool_state *state, duk_pool_stats *stats) {
	size_t free_count = 0;

	for (duk_pool_free *block = state->first; block != NULL; block = duk__next_free(block)) {
		free_count++;
	}
	stats->used_count = duk__is_arena_row(state->size) ? 0 : state->count - free_count;
	stats->used_bytes = stats->used_count * state->size;
	stats->free_count = free_count;
	stats->free_bytes = free_count * state->size;
	stats->waste_bytes = duk__waste_of(state);
	stats->hwm_used_count = duk__row_peak(state);
	if (duk__is_arena_row(state->size)) {
		duk__add_arena_stats((struct duk__arena *) (void *) (state->alloc_end - state->count), stats);
	}
}

void duk_alloc_pool_get_global_stats(duk_pool_global *global, duk_pool_global_stats *stats) {
	DUK__POOL_LIBC(memset)(stats, 0, sizeof(*stats));
	for (int i = 0; i < global->num_pools; i++) {
		duk_pool_stats row;
		duk_alloc_pool_get_pool_stats(&global->states[i], &row);
		stats->used_bytes += row.used_bytes;
		stats->free_bytes += row.free_bytes;
		stats->waste_bytes += duk__waste_of(&global->states[i]);
	}
	duk__get_peaks(global, stats);
	stats->unreachable_bytes = duk__unreachable_bytes_of(global);
}
