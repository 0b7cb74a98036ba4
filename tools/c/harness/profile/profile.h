/* Says which lines hold the heap.  It changes no block, and needs a probed engine.
 * Without the job's key `profile`, open_profile() must not be called, and the rest do nothing.
 */
#if !defined(HARNESS_PROFILE_H_INCLUDED)
#define HARNESS_PROFILE_H_INCLUDED

#include "duk_alloc_pool.h"

/* Returns hooks that watch the calls of `inner`, which serve from `pool`. */
duk_memory_functions open_profile(duk_memory_functions inner, duk_pool_global *pool);
void profile_collection(void);
/* Call it before each file that the job runs: all before the last was start-up. */
void profile_program(const char *name);
/* Call it before each callback of a timer.  `share_done` is of the time that timers may run. */
void profile_pause(double share_done);
typedef struct {
	uint32_t now;
	uint32_t at_peak;
} reachable_bytes;

/* Call it between callbacks. */
reachable_bytes profile_need(void);
/* Reports, the first time.  Call it before the heap is destroyed. */
void close_profile(void);

#endif
