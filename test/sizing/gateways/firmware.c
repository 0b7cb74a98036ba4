/* Runs SCRIPT with board.c for SECONDS, and stops at its first error. */
#include <stdio.h>
#include <stdlib.h>

#include "duk_pool_app.h"

#if !defined(SCRIPT)
#define SCRIPT "main.js"
#define SECONDS 3600
#define SEED 1
#endif

void duk_pool_define_natives(duk_context *ctx);

static long long now_ms;

static void stop(const char *file, int line, const char *message) {
	printf("after %ld s: %s:%d: %s\n", (long) (now_ms / 1000), file, line, message);
	exit(0);
}

/* The real counterpart of radio.js. */
static duk_ret_t receive_packet(duk_context *ctx) {
	duk_get_global_string(ctx, "onPacket");
	duk_get_global_string(ctx, "readBytes");
	duk_push_int(ctx, 200);
	duk_call(ctx, 1);
	duk_call(ctx, 1);
	return 0;
}

int main(void) {
	static const duk_pool_board board = {.seed = SEED, .on_error = stop};
	duk_context *ctx = duk_pool_start(&board);

	duk_pool_define_natives(ctx);
	duk_pool_run(ctx, SCRIPT);
	if (duk_get_global_string(ctx, "onPacket")) {
		duk_get_global_string(ctx, "setInterval");
		duk_push_c_function(ctx, receive_packet, 0);
		duk_push_int(ctx, 50);
		duk_call(ctx, 2);
	}
	duk_set_top(ctx, 0);
	while (now_ms < SECONDS * 1000LL) {
		now_ms += duk_pool_poll(ctx);
	}
	puts("no error");
	return 0;
}
