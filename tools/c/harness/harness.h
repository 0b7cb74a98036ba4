/* The harness runs scripts once, on the runtime that ships, in one region, and reports what happened.
 *
 * HARNESS_PROBED:  the engine calls probes.h, which see failures, errors and functions and change no block.
 * HARNESS_FLASH:   scripts and modules are in flash.
 * HARNESS_HEADER:  pool_config.h gives the table; with HARNESS_FLASH, duk_pool_start() makes the heap.
 * HARNESS_NATIVES: a file defines duk_pool_define_natives().
 * HARNESS_EVENTS:  a file defines duk_pool_play_events().
 */
#if !defined(HARNESS_H_INCLUDED)
#define HARNESS_H_INCLUDED

#include "duk_pool_app.h"
#include "job.h"
#include "profile/profile.h"
#include "report.h"

/* main.c */
DUK_NORETURN(void end_run(const char *outcome));
/* NULL before and after the heap's life. */
extern duk_context *live_context;

/* heap.c */
duk_context *start_runtime(const duk_pool_board *board);
/* In use now, garbage included.  0 where the allocator does not count. */
size_t used_bytes(void);
void close_heap_records(void);
void report_machine(void);
extern unsigned long requests;

/* engine.c.  Without probes, the last four do nothing. */
void note_random_state(duk_context *ctx);
void restore_random_state(duk_context *ctx);
int has_drawn_random(duk_context *ctx);
void on_failed_call(void);
void on_free(const void *block);
/* Reports the trace of the value on top of the stack, or else the place that the value names itself. */
void report_uncaught(const char *file, int line, const char *text);
/* Allocations, steps of bytecode and property accesses so far: a measure that is the same on every target. */
double work_done(void);
extern unsigned long collections;
/* Set while the console tries something that may throw, which is then no error of the script. */
extern int errors_are_expected;

/* scripts.c */
void run_program(duk_context *ctx, const job_file *file);
/* Loaded text can arrive at any time, so it is compiled again whenever the heap is fuller than before. */
void compile_loaded_at_peak(duk_context *ctx);
/* So that the report has their names, functions and syntax errors. */
void compile_unused_modules(duk_context *ctx);
/* The file whose text is being compiled; NULL for eval code. */
extern const job_file *file_being_compiled;

/* loop.c */
void run_main_loop(duk_context *ctx);
/* When duk_pool_play_events() is due, or -1. */
extern double next_event_ms;

/* meter.c measures what `work` takes, on a target that can. */
void run_metered(void (*work)(void));
void report_meter(void);

#endif
