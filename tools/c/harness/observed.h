/* What the probes know, for profile/. */
#if !defined(HARNESS_OBSERVED_H_INCLUDED)
#define HARNESS_OBSERVED_H_INCLUDED

#include <stdint.h>

/* NULL until the heap has begun to allocate. */
extern struct duk_heap *running_heap;
/* The jumps, calls and returns of bytecode so far: a clock that also runs without timers. */
extern uint64_t run_steps;

#endif
