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

#endif
