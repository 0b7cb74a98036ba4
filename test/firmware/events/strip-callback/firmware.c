/* The radio's driver calls the script. */
#include <stdio.h>

#include "duk_pool_app.h"

static void write_text(const char *text, size_t length) {
	(void) fwrite(text, 1, length, stdout);
}

int main(void) {
	static const duk_pool_board board = {.write = write_text};
	duk_context *ctx = duk_pool_start(&board);

	duk_pool_run(ctx, "main.js");
	duk_get_global_string(ctx, "onPacket");
	duk_push_int(ctx, 200);
	return !duk_pool_call(ctx, 1);
}
