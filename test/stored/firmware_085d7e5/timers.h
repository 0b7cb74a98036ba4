/* setTimeout, setInterval and their clear functions, for a main loop with no operating system. */
#if !defined(EXAMPLE_TIMERS_H_INCLUDED)
#define EXAMPLE_TIMERS_H_INCLUDED

#include "duktape.h"

void define_timers(duk_context *ctx);

/* Calls the timers that are due.  Returns false once none is set.  Throws what a callback throws. */
duk_bool_t run_due_timers(duk_context *ctx, unsigned long now_ms);

#endif
