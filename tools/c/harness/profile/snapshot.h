/* A snapshot finds what a collection would keep, and writes nothing to the heap.
 * It may be taken wherever Duktape could collect.  Its time is linear in what is reachable or new.
 */
#if !defined(HARNESS_SNAPSHOT_H_INCLUDED)
#define HARNESS_SNAPSHOT_H_INCLUDED

#include "blocks.h"

/* Afterwards, the block table's live blocks are those that are reachable, and each has its kind.  At most
 * `new_blocks` were allocated since the last snapshot.  Returns its work, in references and blocks.
 */
uint32_t take_snapshot(uint32_t new_blocks);

/* For graph.c, which calls them with any address: one that is not a block's is passed over. */
void reach_value(const void *address, step_type step, uintptr_t label);
/* For a root that is no value, and holds nothing. */
void reach_plain_block(const void *address, const char *name);
void reach_part(const void *address, block_kind kind);

#endif
