/* The harness runs scripts once, in one region, and reports what happened.
 *
 * HARNESS_PROBED:  the engine calls probes.h, which see failures, errors and functions and change no block.
 * HARNESS_FLASH:   scripts and modules are in flash.
 * HARNESS_HEADER:  pool_config.h gives the table; with HARNESS_FLASH, duk_pool_create_heap() makes the heap.
 * HARNESS_NATIVES: a file defines duk_pool_define_natives().
 */
#if !defined(HARNESS_H_INCLUDED)
#define HARNESS_H_INCLUDED

#include "job.h"
#include "profile/profile.h"
#include "report.h"

/* main.c */
DUK_NORETURN(void end_run(const char *outcome));

/* heap.c */
duk_context *create_heap(void);
void close_heap_records(void);
void report_machine(void);

/* engine.c.  Without probes, the last three do nothing. */
void seed_random(duk_context *ctx, uint32_t seed);
int has_drawn_random(duk_context *ctx);
void on_failed_call(void);
void on_free(const void *block);
/* Reports the value on top of the stack, and where it was first thrown. */
void report_uncaught(duk_context *ctx);
extern unsigned long collections;

/* scripts.c */
void run_program(duk_context *ctx, const job_file *file);
/* So that the report has their names, functions and syntax errors. */
void compile_unused_modules(duk_context *ctx);
/* The file whose text is being compiled; NULL for eval code. */
extern const job_file *file_being_compiled;

/* console.c */
void define_output(duk_context *ctx);
void close_output_records(void);
/* Set while a stand-in tries something that may throw, which is then no error of the script. */
extern int errors_are_expected;

/* timers.c */
void define_timers(duk_context *ctx);
void run_timers(duk_context *ctx);

/* meter.c measures what `work` takes, on a target that can. */
void run_metered(void (*work)(void));
void report_meter(void);

#endif
