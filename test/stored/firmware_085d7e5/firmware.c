/* A bare main loop for main.js.  Compile it with board.c, timers.c and the folder that this writes:
 *
 *     duk-pool build main.js --native board.c --output-directory js
 */
#include <stdio.h>
#include <stdlib.h>

#include "duk_pool_app.h"
#include "timers.h"

enum { TICK_MS = 10 };

void duk_pool_define_natives(duk_context *ctx);

static void on_fatal(void *udata, const char *message) {
	(void) udata;
	printf("fatal: %s\n", message);
	exit(EXIT_FAILURE);
}

static duk_ret_t print(duk_context *ctx) {
	puts(duk_to_string(ctx, 0));
	return 0;
}

static duk_ret_t run(duk_context *ctx, void *unused) {
	unsigned long now_ms = 0;

	(void) unused;
	duk_push_c_function(ctx, print, 1);
	duk_put_global_string(ctx, "print");
	define_timers(ctx);
	duk_pool_define_natives(ctx);

	if (!duk_pool_push_script(ctx, "main.js")) {
		return duk_generic_error(ctx, "main.js is not in flash");
	}
	duk_call(ctx, 0);
	duk_pop(ctx);
	while (run_due_timers(ctx, now_ms)) {
		/* A real board sleeps here until its tick interrupt. */
		now_ms += TICK_MS;
	}
	return 0;
}

int main(void) {
	duk_context *ctx = duk_pool_create_heap(on_fatal);

	if (ctx == NULL) {
		on_fatal(NULL, "no heap");
	}
	if (duk_safe_call(ctx, run, NULL, 0, 1) != DUK_EXEC_SUCCESS) {
		on_fatal(NULL, duk_safe_to_string(ctx, -1));
	}
	duk_destroy_heap(ctx);
	return EXIT_SUCCESS;
}
