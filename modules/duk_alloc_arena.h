/* The arena: variable-size blocks in one stretch of memory.  It knows nothing of pools or hooks.
 * Private to the allocator.
 */
#if !defined(DUK_ALLOC_ARENA_H_INCLUDED)
#define DUK_ALLOC_ARENA_H_INCLUDED

#include "duk_alloc_words.h"

/* Blocks are made of granules of this many bytes, and are aligned to it. */
#if defined(DUK_ALLOC_POOL_ALIGN)
#define DUK__GRANULE (DUK_ALLOC_POOL_ALIGN + 0u)
#elif !defined(DUK_ALLOC_POOL_STANDALONE) && DUK_USE_ALIGN_BY <= 4
#define DUK__GRANULE 4u
#else
#define DUK__GRANULE 8u
#endif

#if defined(__cplusplus)
extern "C" {
#endif

/* A checked build has no cache, since a block that waited there would pass for a live one. */
#if defined(DUK_ALLOC_POOL_CACHE) && !defined(DUK_ALLOC_POOL_CHECKED)
#define DUK__CACHE 1
#else
#define DUK__CACHE 0
#endif

/* The longest block that the cache takes, in granules, and how many blocks it holds. */
#define DUK__CACHED_LENGTH (128u / DUK__GRANULE)
#define DUK__CACHED_BLOCKS 32u

/* duk_alloc_arena.c explains it. */
typedef struct DUK__OVERLAY {
	uint16_t last_place; /* it takes no block that starts above this; 0 when closed */
	uint16_t count;
	uint16_t first[DUK__CACHED_LENGTH]; /* a list for each length, from 1 */
} duk__cache;

/* The control, at the arena's first byte.  Its places are explained in duk_alloc_arena_layout.h. */
typedef struct duk__arena {
	duk__word nonempty[2]; /* a bit for each list */
	duk__word top;
	duk__word end;
#if defined(DUK_ALLOC_POOL_BY_ADDRESS)
	/* The large block that was cut last.  It may be gone since, so it is only a hint. */
	duk__word latest_place;
	duk__word latest_length;
#endif
#if DUK__CACHE
	duk__cache cache;
#endif
	/* The heads of the lists follow. */
} duk__arena;

/* `arena` is aligned to a granule and has 124 bytes or more; 252 with the cache.  Time: linear in the bytes.
 */
void duk__arena_init(duk__arena *arena, size_t bytes);

/* NULL for size 0 and when there is no room.  Draining a bounded cache may then make some. */
void *duk__arena_alloc(duk__arena *arena, size_t size);

/* With DUK_ALLOC_POOL_CACHE, to try first: a cached block whose capacity is `size`, rounded up to a granule;
 * or NULL. */
void *duk__arena_take_cached(duk__arena *arena, size_t size);

/* Returns where the block now is, or NULL having changed no live block.  A shrink to 1 byte or more never
 * fails, and moves only to a cached block.
 */
void *duk__arena_resize(duk__arena *arena, void *ptr, size_t size);

/* Here and below, `ptr` is a live block unless the contract says otherwise. */
void duk__arena_free(duk__arena *arena, void *ptr);
size_t duk__arena_capacity(duk__arena *arena, const void *ptr);

/* With DUK_ALLOC_POOL_CACHE: closes the cache, and merges one block if it is bounded, else all. */
void duk__arena_drain(duk__arena *arena);

/* Frees the block that a realloc has left.  A bounded realloc has no time to drain the cache as well. */
#if defined(DUK_ALLOC_POOL_BOUNDED_CACHE)
void duk__arena_free_moved(duk__arena *arena, void *ptr);
#else
#define duk__arena_free_moved duk__arena_free
#endif

/* With DUK_ALLOC_POOL_COLLECT_EARLY, two short ways to a capacity: that of a block as it is freed, and that
 * of the block which serves a request.
 */
size_t duk__arena_free_counted(duk__arena *arena, void *ptr);
size_t duk__arena_capacity_for(size_t size);

/* `ptr` is the start of any block.  Returns its bytes if it is free or cached, else 0. */
size_t duk__arena_free_bytes_at(duk__arena *arena, const void *ptr);

/* For duk_alloc_pool_largest_free(), which has the contract. */
size_t duk__arena_largest_free(duk__arena *arena);

/* With DUK_ALLOC_POOL_COMPACT, to make the lists anew.  The cache must be empty.  A gap lies between two live
 * blocks, and is given in granules.
 */
void duk__arena_forget_gaps(duk__arena *arena);
void duk__arena_add_gap(duk__arena *arena, size_t place, size_t length);

/* The part that the blocks tile; returns its bytes. */
size_t duk__arena_span(duk__arena *arena, char **start);

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_ARENA_H_INCLUDED */
