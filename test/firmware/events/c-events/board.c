/* A transfer that a script awaits. */
#include "duk_pool_app.h"

static duk_pool_promise transfer;

static duk_ret_t read_async(duk_context *ctx) {
	transfer = duk_pool_push_promise(ctx);
	return 1;
}

void duk_pool_define_natives(duk_context *ctx) {
	duk_push_c_function(ctx, read_async, 0);
	duk_put_global_string(ctx, "readAsync");
}

void transfer_done(duk_context *ctx) {
	duk_push_int(ctx, 200);
	duk_pool_resolve(ctx, transfer);
}
