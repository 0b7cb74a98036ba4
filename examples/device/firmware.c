/* A whole firmware for main.js.  Compile it with board.c and the folder that this writes:
 *
 *     duk-pool build main.js --native board.c --output-directory js
 *
 * With `--option-file watchdog`, a callback that hangs ends in an error.
 */
#include <stdio.h>

#include "duk_pool_app.h"

void duk_pool_define_natives(duk_context *ctx);

static uint32_t tick_ms;

static uint32_t milliseconds(void) {
	return tick_ms;
}

static void write_text(const char *text, size_t length) {
	(void) fwrite(text, 1, length, stdout);
}

int main(void) {
	static duk_pool_board board = {.write = write_text, .milliseconds = milliseconds, .seed = 1};
#if defined(DUK_POOL_WATCHDOG)
	board.watchdog_ms = 200;
#endif
	duk_context *ctx = duk_pool_start(&board);

	if (ctx == NULL) {
		return 1;
	}
	duk_pool_define_natives(ctx);
	duk_pool_run(ctx, "main.js");
	for (int32_t wait_ms; (wait_ms = duk_pool_poll(ctx)) >= 0;) {
		tick_ms += (uint32_t) wait_ms; /* A real board sleeps here, and its tick interrupt counts. */
	}
	duk_pool_usage heap = duk_pool_get_usage();
	printf("heap: %lu bytes in use, %lu at the peak, %lu failed calls\n", (unsigned long) heap.used_bytes,
	       (unsigned long) heap.peak_bytes, heap.failed_calls);
	return 0;
}
