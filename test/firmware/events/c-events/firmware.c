#include <stdio.h>

#include "duk_pool_app.h"

void duk_pool_define_natives(duk_context *ctx);
void transfer_done(duk_context *ctx);

static void write_text(const char *text, size_t length) {
	(void) fwrite(text, 1, length, stdout);
}

int main(void) {
	static const duk_pool_board board = {.write = write_text};
	duk_context *ctx = duk_pool_start(&board);

	duk_pool_define_natives(ctx);
	duk_pool_run(ctx, "main.ts");
	transfer_done(ctx);
	return 0;
}
