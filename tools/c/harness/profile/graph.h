/* All that a profile knows of Duktape's insides.  It only reads them. */
#if !defined(HARNESS_GRAPH_H_INCLUDED)
#define HARNESS_GRAPH_H_INCLUDED

#include "blocks.h"

/* In the order in which a path is of use to a script's author. */
typedef enum { ROOT_GLOBAL, ROOT_STASH, ROOT_OTHERS, ROOT_RANKS } root_rank;

/* These three call snapshot.h.  A `value` is a string, an object or a buffer. */
void reach_roots(root_rank rank);
/* Returns the kind of the value itself. */
block_kind reach_parts(const void *value);
/* Returns how many slots it read. */
uint32_t reach_references(const void *value);

/* Objects and buffers, garbage too.  NULL gives the first, and follows the last. */
const void *next_listed_value(const void *value);
/* Whether the block is a string.  It may hold anything. */
int is_interned(const void *address, size_t bytes);
int is_value_stack(const void *address);

int is_collecting(void);
int is_compiling(void);
/* Whether the heap is whole: neither being made, nor collected, nor freeing what has no references left. */
int can_take_snapshot(void);
place place_of_request(void);

#endif
