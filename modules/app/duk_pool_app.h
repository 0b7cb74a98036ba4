/* The interface of a folder that `duk-pool build` wrote: one heap, in a region that was proved for its
 * scripts, and the runtime that they were proved with.  Call all of it from one thread at a time.
 */
#if !defined(DUK_POOL_APP_H_INCLUDED)
#define DUK_POOL_APP_H_INCLUDED

#include <stddef.h>
#include <stdint.h>

#include "duktape.h"

#if defined(__cplusplus)
extern "C" {
#endif

/* What the runtime needs of the hardware.  Any field may be zero. */
typedef struct {
	/* Takes the text of print and console, line ends included.  NULL: it is dropped. */
	void (*write)(const char *text, size_t length);
	/* May wrap, if duk_pool_poll() is called once in 49 days.  NULL: time passes by what that returns. */
	uint32_t (*milliseconds)(void);
	/* For Math.random().  0: the time at which the heap is created. */
	uint32_t seed;
	/* Milliseconds since 1970, UTC, for Date.  NULL: Date counts from duk_pool_start(). */
	double (*time_of_day)(void);
	/* Gets what a script or callback threw, which is also on top of the value stack.  Where the place is
	 * unknown, `file` is "" and `line` 0.  NULL: a line goes to `write`.
	 */
	void (*on_error)(const char *file, int line, const char *message);
	/* Must not return.  NULL: Duktape's default. */
	duk_fatal_function on_fatal;
#if defined(DUK_POOL_WATCHDOG)
	/* A script or callback that takes longer, with its promise jobs, ends in a RangeError.  0: no limit.
	 * Only a folder built with `--option-file watchdog` has this.
	 */
	uint32_t watchdog_ms;
#endif
	/* The seconds by which local time is ahead of UTC, at these milliseconds since 1970.  NULL: the C
	 * library's time zone applies.
	 */
	int32_t (*utc_offset)(double time_ms);
	/* Called when Duktape gives a request up, just before the script gets an error.  It may call
	 * duk_pool_get_usage() and duk_pool_largest_free(), but nothing that takes a context.
	 */
	void (*on_out_of_memory)(size_t request_bytes);
} duk_pool_board;

/* Creates the heap in the folder's own region, with those of print, console, the timers, queueMicrotask and
 * require that the scripts name.  It runs no script.  NULL if that fails.  `board` must outlive the heap.
 * There is one region: call duk_destroy_heap() before creating a heap again.
 */
duk_context *duk_pool_start(const duk_pool_board *board);

/* The same, and `write_line` gets each line of an allocation log, which `duk-pool fit` can read. */
duk_context *duk_pool_start_recording(const duk_pool_board *board,
                                      void (*write_line)(const char *line, size_t length));

/* Runs the script of this name, such as "main.js".  False if it threw or there is none: on_error says why. */
duk_bool_t duk_pool_run(duk_context *ctx, const char *name);

/* The same for text that arrived at run time.  Give `build` such a file with --loaded. */
duk_bool_t duk_pool_run_text(duk_context *ctx, const char *name, const char *text, size_t length);

/* Runs the promise jobs and the timers that are due.  Returns the milliseconds until the next timer, or -1 if
 * none is set.  Call it again by then, and after each call of your own into a script.  It never throws.
 * In a folder of `build --compact` it moves strings, buffers and objects, so their addresses end here.
 */
int32_t duk_pool_poll(duk_context *ctx);

/* As duk_require_buffer_data(), and the bytes keep their address until each pin has been undone.  A pin does
 * not keep the buffer alive.  Without `build --compact` nothing moves, and these only check the value.
 */
#if defined(DUK_ALLOC_POOL_COMPACT)
void *duk_pool_pin_buffer(duk_context *ctx, duk_idx_t index, duk_size_t *size);
void duk_pool_unpin_buffer(duk_context *ctx, duk_idx_t index);
#else
#define duk_pool_pin_buffer(ctx, index, size) duk_require_buffer_data((ctx), (index), (size))
#define duk_pool_unpin_buffer(ctx, index) ((void) duk_require_buffer_data((ctx), (index), NULL))
#endif

/* Pops a function and its `nargs` arguments, and calls it as a timer's callback is called: the watchdog
 * applies, an error goes to on_error, and the promise jobs run.  False if it threw.  Inside a binding, the
 * jobs wait until the script that called the binding has ended.  Never call it from an interrupt handler.
 */
duk_bool_t duk_pool_call(duk_context *ctx, duk_idx_t nargs);

/* A promise that C keeps.  It is never 0, so 0 can stand for none. */
typedef uint32_t duk_pool_promise;

/* Pushes a new promise, for a binding to return.  It holds heap until it is settled.  Throws if the heap is
 * full.
 */
duk_pool_promise duk_pool_push_promise(duk_context *ctx);

/* Each pops a value, settles the promise with it, and runs the jobs as duk_pool_call() does.  If the promise
 * is 0, was settled before or belongs to an earlier heap, the value is dropped.  While there is no heap, they
 * do nothing.
 */
void duk_pool_resolve(duk_context *ctx, duk_pool_promise promise);
void duk_pool_reject(duk_context *ctx, duk_pool_promise promise);

/* A file of --native can define this, to imitate the board's events for the tool.  The tool calls it once the
 * scripts have run, and again after the milliseconds that it returns, until it returns -1.
 */
int32_t duk_pool_play_events(duk_context *ctx);

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
/* Use includes garbage.  After a failed call Duktape collects and asks again, so one is not yet an error. */
typedef struct {
	size_t region_bytes;
	size_t used_bytes;
	size_t peak_bytes;
	unsigned long failed_calls;
} duk_pool_usage;

/* Since the heap was created.  Takes constant time. */
duk_pool_usage duk_pool_get_usage(void);
#endif

/* The largest request that is sure to be served now.  It changes nothing in the heap. */
size_t duk_pool_largest_free(void);

/* As duk_pool_start(), for firmware that defines every global but `require` itself.  Date and the seed of
 * Math.random() come from the C library's clock.
 */
duk_context *duk_pool_create_heap(duk_fatal_function on_fatal);

/* Pushes a function that runs the script of this name; call it with no arguments.
 * Returns false, with nothing pushed, if there is no such script.  Throws if the heap is full.
 */
duk_bool_t duk_pool_push_script(duk_context *ctx, const char *name);

#if defined(__cplusplus)
}
#endif

#endif
