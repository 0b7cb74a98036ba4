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
	/* The heads of the lists follow. */
} duk__arena;

/* `arena` is aligned to a granule and has 124 bytes or more.  Time: linear in the bytes. */
void duk__arena_init(duk__arena *arena, size_t bytes);

/* NULL for size 0 and when there is no room. */
void *duk__arena_alloc(duk__arena *arena, size_t size);

/* Returns where the block now is, or NULL having changed nothing.  A shrink to 1 byte or more stays in place.
 */
void *duk__arena_resize(duk__arena *arena, void *ptr, size_t size);

/* Here and below, `ptr` is a live block unless the contract says otherwise. */
void duk__arena_free(duk__arena *arena, void *ptr);
size_t duk__arena_capacity(duk__arena *arena, const void *ptr);

/* `ptr` is the start of any block.  Returns its bytes if it is free, else 0. */
size_t duk__arena_free_bytes_at(duk__arena *arena, const void *ptr);

/* The largest request that would succeed now. */
size_t duk__arena_largest_free(duk__arena *arena);

/* The part that the blocks tile; returns its bytes. */
size_t duk__arena_span(duk__arena *arena, char **start);

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_ARENA_H_INCLUDED */
