/* What the parts of the runtime know of each other.  Firmware needs only duk_pool_app.h. */
#if !defined(DUK_POOL_RUNTIME_H_INCLUDED)
#define DUK_POOL_RUNTIME_H_INCLUDED

#include "duk_pool_app.h"

#if defined(DUK_ALLOC_POOL_COMPACT)
#include "duk_alloc_compact.h"
#endif

/* A pending timer or promise job, in a block of the heap.  The collector takes `callback` as a root. */
typedef struct duk__pool_task {
	struct duk__pool_task *next;
	void *callback;     /* a function, or an array of one and its arguments */
	uint32_t id;        /* 0 for a job */
	uint32_t due_ms;    /* wraps, as the low half of `elapsed_ms` does */
	uint32_t period_ms; /* 0: it runs once */
} duk__pool_task;

typedef struct {
	uint64_t elapsed_ms;
	union {
		uint32_t counter_ms;          /* with a board: its last reading */
		double (*library_date)(void); /* without one */
	} clock;
	const duk_pool_board *board; /* NULL after duk_pool_create_heap() */
	void *heap;                  /* the first that was created; NULL once it is destroyed */
	duk__pool_task *tasks;       /* the jobs, and then the timers as they fall due */
	uint32_t base_ms;            /* no timer is due before this */
	uint32_t last_id;
#if defined(DUK_POOL_WATCHDOG)
	uint64_t deadline_ms; /* 0: none */
	int open_calls;       /* while one is under way, a call from a binding cannot move the deadline */
#endif
#if defined(DUK_ALLOC_POOL_COMPACT)
	duk__compactor compactor;
#endif
} duk__pool_runtime_state;

extern duk__pool_runtime_state duk__pool_runtime;

/* duk_pool_clock.c.  Call one of the first two before creating a heap.  Only the second links the C
 * library's clock.
 */
void duk__pool_reset_runtime(const duk_pool_board *board);
void duk__pool_reset_without_board(void);
uint64_t duk__pool_elapsed_ms(void);
uint32_t duk__pool_random_seed(duk_context *ctx);

/* duk_pool_calls.c.  Each calls `work`, and gives what it throws to the board; false if it threw.  The first
 * restarts the watchdog.
 */
duk_bool_t duk__pool_run_watched(duk_context *ctx, duk_safe_call_function work, void *argument);
duk_bool_t duk__pool_run_caught(duk_context *ctx, duk_safe_call_function work, void *argument);
void duk__pool_start_watchdog(void);
void duk__pool_stop_watchdog(void);

/* duk_pool_globals.c.  False if the heap has no room. */
duk_bool_t duk__pool_define_globals(duk_context *ctx);

/* duk_pool_console.c */
void duk__pool_write(const char *text, size_t length);
duk_ret_t duk__pool_print(duk_context *ctx);
duk_ret_t duk__pool_log(duk_context *ctx);
duk_ret_t duk__pool_assert(duk_context *ctx);
duk_bool_t duk__pool_has_parts(duk_context *ctx, duk_idx_t value);
/* Replaces a value that has no parts with its text.  Unlike duk_to_string(), it shows symbols and -0. */
void duk__pool_to_shown(duk_context *ctx, duk_idx_t value);

/* duk_pool_inspect.c.  Replaces the value at an index from 0 with the text that console.log() shows in a
 * list. */
void duk__pool_inspect(duk_context *ctx, duk_idx_t value);

/* duk_pool_layout.c.  Joins the strings from `title` to the top of the value stack: a title, and then
 * entries. */
typedef struct {
	int indent;
	duk_bool_t is_list;
	duk_bool_t are_numbers;
	duk_bool_t has_rest;       /* the last entry counts those that are left out */
	duk_bool_t needs_brackets; /* even if there are no entries */
} duk__pool_layout;
void duk__pool_lay_out(duk_context *ctx, duk_idx_t title, const duk__pool_layout *layout);

/* duk_pool_timers.c */
duk_ret_t duk__pool_set_timeout(duk_context *ctx);
duk_ret_t duk__pool_set_interval(duk_context *ctx);
duk_ret_t duk__pool_clear_timer(duk_context *ctx);
duk_ret_t duk__pool_queue_job(duk_context *ctx);
void duk__pool_run_jobs(duk_context *ctx);

/* duktape.c.  A new task holds the object on top of the value stack, and is on no list; the rest is zero.
 * Both can run finalizers, and the first throws if the heap is full.
 */
duk__pool_task *duk__pool_new_task(duk_context *ctx);
void duk__pool_free_task(duk_context *ctx, duk__pool_task *task);

/* duk_pool_compact.h.  Compacts the heap if that is worth it and no call is under way.  Tasks move too. */
#if defined(DUK_ALLOC_POOL_COMPACT)
void duk__pool_compact(void);
#else
#define duk__pool_compact() ((void) 0)
#endif

#endif
