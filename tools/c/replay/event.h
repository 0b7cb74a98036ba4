/* The form that a log takes in memory. */
#if !defined(POOL_EVENT_H_INCLUDED)
#define POOL_EVENT_H_INCLUDED

#include <stdint.h>

/* Gives a block a new size: from 0 it is allocated, and at 0 freed.  Block
 * numbers are reused, so they stay below the most blocks that were ever live.
 */
typedef struct {
	uint32_t block;
	uint32_t size;
} pool_event;

#define POOL_NO_BLOCK UINT32_MAX

/* A request that got NULL: a failed call, or one for 0 bytes.  It changes no block, but may empty the
 * allocator's cache.  formats/log_library.py mirrors this.
 */
typedef struct {
	uint64_t size;
	uint32_t event; /* the next one */
	uint32_t block; /* of a realloc, or else POOL_NO_BLOCK */
	uint32_t line;
	uint32_t is_unserved; /* set by unserved.c */
} pool_refusal;

#endif
