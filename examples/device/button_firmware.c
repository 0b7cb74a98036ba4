/* A whole firmware for button.js.  Compile it with button_board.c and the folder that this writes:
 *
 *     duk-pool build button.js --native button_board.c --output-directory js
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

static void report_full_heap(size_t request_bytes) {
	printf("no room for %lu bytes: the largest free block has %lu\n", (unsigned long) request_bytes,
	       (unsigned long) duk_pool_largest_free());
}

int main(void) {
	static const duk_pool_board board = {
		.write = write_text, .milliseconds = milliseconds, .seed = 1, .on_out_of_memory = report_full_heap};
	duk_context *ctx = duk_pool_start(&board);

	if (ctx == NULL) {
		return 1;
	}
	duk_pool_define_natives(ctx);
	duk_pool_run(ctx, "button.js");
	/* There is no hardware here, so the events are those of the proof.  A real board sleeps until an
	 * interrupt or the next timer, and then calls on_button_pressed() or on_conversion_done().
	 */
	for (int32_t wait_ms; (wait_ms = duk_pool_play_events(ctx)) >= 0; tick_ms += (uint32_t) wait_ms) {
		(void) duk_pool_poll(ctx);
	}
	return 0;
}
