#include "duk_pool_app.h"

void transfer_done(duk_context *ctx);

int32_t duk_pool_play_events(duk_context *ctx) {
	transfer_done(ctx);
	return -1;
}
