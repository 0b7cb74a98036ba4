/* Runs main.js for an hour with inputs of any length up to 600, and prints its allocation log. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "duk_pool_app.h"

enum { LONGEST = 600 };

static void write_text(const char *text, size_t length) {
	(void) fwrite(text, 1, length, stdout);
}

static void stop(const char *file, int line, const char *message) {
	printf("%s:%d: %s\n", file, line, message);
	exit(1);
}

static duk_ret_t read_text(duk_context *ctx) {
	static char text[LONGEST];
	static uint32_t state;

	state = state * 1664525u + 1013904223u;
	memset(text, 'a' + (int) (state % 26), sizeof(text));
	duk_push_lstring(ctx, text, (state >> 16) % (LONGEST + 1));
	return 1;
}

int main(void) {
	static const duk_pool_board board = {.seed = 7, .on_error = stop};
	duk_context *ctx = duk_pool_start_recording(&board, write_text);

	duk_push_c_function(ctx, read_text, 0);
	duk_put_global_string(ctx, "readText");
	duk_pool_run(ctx, "main.js");
	for (long left_ms = 3600000; left_ms > 0;) {
		left_ms -= duk_pool_poll(ctx);
	}
	duk_destroy_heap(ctx);
	return 0;
}
