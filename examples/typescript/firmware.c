/* A whole firmware for main.ts.  Compile it with the folder that this writes:
 *
 *     npm install
 *     duk-pool build main.ts --output-directory js
 */
#include <stdio.h>

#include "duk_pool_app.h"

static void write_text(const char *text, size_t length) {
	(void) fwrite(text, 1, length, stdout);
}

int main(void) {
	static const duk_pool_board board = {.write = write_text};
	duk_context *ctx = duk_pool_start(&board);

	if (ctx == NULL || !duk_pool_run(ctx, "main.ts")) {
		return 1;
	}
	while (duk_pool_poll(ctx) >= 0) {
		/* A real board has a clock, and sleeps here for as long as that call says. */
	}
	return 0;
}
