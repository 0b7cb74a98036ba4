/* Slides the arena's blocks down over its gaps.  It knows nothing of what they hold.  Private to the runtime.
 *
 * The owner of the blocks takes these steps, and calls no hook of the allocator between them:
 *
 *   1. duk__compact_begin()
 *   2. duk__compact_allow() for each block whose every pointer it knows.  All other blocks stay.
 *   3. duk__compact_plan().  Up to this step, the owner may give up.
 *   4. duk__compact_distance() for each pointer, which it then corrects.  Nothing has moved yet.
 *   5. duk__compact_slide()
 *
 * The working data lies in the longest gap, so compacting takes no RAM of its own.
 */
#if !defined(DUK_ALLOC_COMPACT_H_INCLUDED)
#define DUK_ALLOC_COMPACT_H_INCLUDED

#include "duk_alloc_pool.h"

#if defined(__cplusplus)
extern "C" {
#endif

/* What lasts from one compaction to the next. */
typedef struct {
	duk_pool_global *pool; /* its table is an arena alone; NULL: never compact */
	/* May be NULL.  Gets each block that has moved, the lowest first. */
	void (*on_move)(void *udata, void *from, void *to, size_t bytes);
	size_t left_bytes; /* stranded between the blocks that could not move */
} duk__compactor;

typedef struct {
	struct duk__arena *arena;
	size_t used_span;       /* the bytes from the arena to the end of its last block */
	unsigned char *allowed; /* a bit for every two granules, since no block is shorter */
	struct duk__compact_run *runs;
	size_t run_count;
	size_t run_room;
	size_t lowest_gap; /* in granules */
} duk__compaction;

/* False if too little is stranded to be worth it, which takes constant time, or if no gap has room for the
 * working data.
 */
int duk__compact_begin(duk__compactor *compactor, duk__compaction *work);

/* `block` is the start of a live block, or any address outside the arena. */
void duk__compact_allow(duk__compaction *work, const void *block);

void duk__compact_plan(duk__compaction *work);

/* How many bytes the block that contains `address` will move down.  0 for an address outside the arena. */
size_t duk__compact_distance(const duk__compaction *work, const void *address);

/* `udata` is for on_move. */
void duk__compact_slide(duk__compactor *compactor, duk__compaction *work, void *udata);

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_COMPACT_H_INCLUDED */
