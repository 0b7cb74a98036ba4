/* Runs script files as programs in a Duktape heap of their own, with a global `print`. */
#if !defined(POOL_RUN_SCRIPTS_H_INCLUDED)
#define POOL_RUN_SCRIPTS_H_INCLUDED

#include "duktape.h"

/* These are the runner's exit statuses. */
typedef enum {
	RUN_FINISHED,
	RUN_THREW,
	RUN_BAD_INPUT,
	RUN_NO_HEAP,
	RUN_FATAL,
	/* Out of memory among its built-ins, duk_create_heap() calls the fatal handler instead of returning NULL.
	 */
	RUN_FATAL_NO_HEAP
} run_outcome;

typedef struct {
	/* The hooks are the caller's to set. */
	duk_alloc_function alloc;
	duk_realloc_function realloc;
	duk_free_function free;
	void *udata;
	int quiet; /* digest the output, but do not print it */

	unsigned long failed_calls;
	unsigned long output_bytes;
	unsigned long output_digest;

	void (*after_create)(duk_context *ctx); /* may be NULL */
	duk_bool_t (*push_script)(duk_context *ctx,
	                          const char *name); /* may be NULL; asked before the file is read */
	int keeps_file_names;                        /* for errors; they take room in the heap */
} script_run;

/* Says on stderr why it failed.  A fatal error exits the program.
 * `before_destroy`, if not NULL, is called after the scripts, with the heap alive.
 */
run_outcome run_scripts(script_run *run, char *const *paths, int count, void (*before_destroy)(void));

/* The same in the caller's heap, whose value stack must be empty.  The hooks of `run` are not used. */
run_outcome run_scripts_in(duk_context *ctx, script_run *run, char *const *paths, int count);

#endif
