/* How the modules read the state that duk_alloc_pool.c keeps.  Private to modules/. */
#if !defined(DUK_ALLOC_POOL_LAYOUT_H_INCLUDED)
#define DUK_ALLOC_POOL_LAYOUT_H_INCLUDED

#include "duk_alloc_pool.h"

#include "duk_alloc_arena_layout.h"

#if DUK__GRANULE != DUK_POOL_ALIGNMENT
#error "the arena and the pools disagree on the alignment"
#endif

/* The link at the start of a free pool block.  The simulator's are distances. */
#if defined(DUK__POOL_SHORT_LINKS)
#define DUK__POOL_LINK_BYTES 4u

static inline duk_pool_free *duk__pool_next(duk_pool_free *block) {
	int32_t distance = (int32_t) duk__load(block);
	return distance == 0 ? NULL : (duk_pool_free *) ((char *) block + distance);
}
#else
#define DUK__POOL_LINK_BYTES sizeof(duk_pool_free)

DUK__UNSEEN duk_pool_free *duk__pool_next(duk_pool_free *block) {
	duk_pool_free copy;

	DUK__QUIETLY(copy.next = block->next, copy);
	return copy.next;
}
#endif

static inline duk__arena *duk__pool_arena(const duk_pool_global *global) {
	return (duk__arena *) (void *) (global->duk__start + global->duk__pool_bytes);
}

/* The granules that the arena has for blocks; 0 if there is none. */
static inline duk__granules duk__pool_arena_length(const duk_pool_global *global) {
	const duk__arena *arena = duk__pool_arena(global);
	return global->duk__has_arena ? duk__end(arena) - duk__first_place(arena) : 0;
}

/* False for NULL and for blocks of the arena. */
static inline int duk__pool_in_pools(const duk_pool_global *global, const void *ptr) {
	return (uintptr_t) ptr - (uintptr_t) global->duk__start < global->duk__pool_bytes;
}

static inline char *duk__pool_row_start(const duk_pool_state *row) {
	return row->alloc_end - (size_t) row->size * row->count;
}

/* Whether one of a pool's blocks starts at `ptr`. */
static inline int duk__pool_row_has(const duk_pool_state *row, const void *ptr) {
	uintptr_t offset = (uintptr_t) ptr - (uintptr_t) duk__pool_row_start(row);
	return offset % row->size == 0 && offset / row->size < row->count;
}

/* The largest request that an empty heap serves. */
static inline size_t duk__pool_largest_ever(const duk_pool_global *global) {
	size_t largest = duk__size_for(duk__pool_arena_length(global));

	for (const duk_pool_state *row = global->states; row < global->states + global->num_pools; row++) {
		if (row->count != 0 && row->size > largest) {
			largest = row->size;
		}
	}
	return largest > DUK__POOL_GUARD_BYTES ? largest - DUK__POOL_GUARD_BYTES : 0;
}

#endif /* DUK_ALLOC_POOL_LAYOUT_H_INCLUDED */
