/* Declares the probes, and lets the profiler take the engine's types without its code. */

//@ find
#endif /* DUK_INTERNAL_H_INCLUDED */
//@ replace
#include "harness/probes.h"
#endif /* DUK_INTERNAL_H_INCLUDED */
#if !defined(HARNESS_TYPES_ONLY)

//@ append

#endif
