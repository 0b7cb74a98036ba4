/* Functions for the image to point to.  Those after the first change what is in flash, as firmware does. */
#include <stdio.h>

#include "duktape.h"

duk_ret_t say(duk_context *ctx);
duk_ret_t inherit_board(duk_context *ctx);
duk_ret_t set_magic(duk_context *ctx);
duk_ret_t extend_duktape(duk_context *ctx);
duk_ret_t in_new_globals(duk_context *ctx);

duk_ret_t say(duk_context *ctx) {
	(void) printf("said %s\n", duk_to_string(ctx, 0));
	return 0;
}

duk_ret_t inherit_board(duk_context *ctx) {
	duk_push_global_object(ctx);
	duk_dup(ctx, 0);
	duk_set_prototype(ctx, -2);
	return 0;
}

duk_ret_t set_magic(duk_context *ctx) {
	duk_set_magic(ctx, 0, duk_get_magic(ctx, 1));
	return 0;
}

/* Duktape's module loader and logger do the first, and firmware often the second. */
duk_ret_t extend_duktape(duk_context *ctx) {
	(void) duk_get_global_string(ctx, "Duktape");
	duk_push_string(ctx, "Logger");
	duk_push_c_function(ctx, say, 1);
	duk_def_prop(ctx, -3, DUK_DEFPROP_HAVE_VALUE | DUK_DEFPROP_SET_WRITABLE | DUK_DEFPROP_SET_CONFIGURABLE);
	duk_push_object(ctx);
	(void) duk_put_prop_string(ctx, -2, "modLoaded");
	return 0;
}

duk_ret_t in_new_globals(duk_context *ctx) {
	duk_context *other = duk_get_context(ctx, duk_push_thread_new_globalenv(ctx));

	duk_eval_string(other, duk_require_string(ctx, 0));
	duk_xmove_top(ctx, other, 1);
	return 1;
}
