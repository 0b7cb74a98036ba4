/* A binding that keeps the address of a reachable string across polls, which only --compact forbids. */
#include <stdlib.h>

#include "duktape.h"

/* Takes the newest text, and the one that it was given the time before. */
static duk_ret_t remember(duk_context *ctx) {
	static const char *kept;

	if (kept != NULL && kept != duk_get_string(ctx, 1)) {
		abort();
	}
	kept = duk_require_string(ctx, 0);
	return 0;
}

void duk_pool_define_natives(duk_context *ctx) {
	duk_push_c_function(ctx, remember, 2);
	duk_put_global_string(ctx, "remember");
}
