/* The least firmware for a folder that `duk-pool build` wrote: it supplies print, and runs main.js. */
#include <stdio.h>

#include "duk_pool_app.h"

static duk_ret_t print(duk_context *ctx) {
	for (duk_idx_t i = 0; i < duk_get_top(ctx); i++) {
		(void) printf("%s%s", i > 0 ? " " : "", duk_to_string(ctx, i));
	}
	(void) puts("");
	return 0;
}

int main(void) {
	duk_context *ctx = duk_pool_create_heap(NULL);

	if (ctx == NULL) {
		return 1;
	}
	duk_push_c_function(ctx, print, DUK_VARARGS);
	duk_put_global_string(ctx, "print");
	if (!duk_pool_push_script(ctx, "main.js") || duk_pcall(ctx, 0) != DUK_EXEC_SUCCESS) {
		(void) puts(duk_get_top(ctx) > 0 ? duk_safe_to_string(ctx, -1) : "no main.js");
		return 1;
	}
	duk_destroy_heap(ctx);
	return 0;
}
