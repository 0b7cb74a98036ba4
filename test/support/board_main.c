/* firmware SECONDS SCRIPT: runs a script of a built folder for that long, on a board like that of the proof.
 */
#include <stdio.h>
#include <stdlib.h>

#include "duk_pool_app.h"

static double now_ms;
static int errors;

static uint32_t milliseconds(void) {
	return (uint32_t) (uint64_t) now_ms;
}

static double time_of_day(void) {
	return 1767225600000.0 + now_ms;
}

static void write_text(const char *text, size_t length) {
	(void) fwrite(text, 1, length, stdout);
}

static void on_error(const char *file, int line, const char *message) {
	(void) printf("%s:%d: %s, after %lu s\n", file, line, message, (unsigned long) (now_ms / 1000));
	errors++;
}

int main(int argc, char **argv) {
	static const duk_pool_board board = {.write = write_text,
	                                     .milliseconds = milliseconds,
	                                     .seed = 1,
	                                     .time_of_day = time_of_day,
	                                     .on_error = on_error};
	duk_context *ctx = argc == 3 ? duk_pool_start(&board) : NULL;

	if (ctx == NULL) {
		return 2;
	}
	double end_ms = 1000.0 * (double) strtoul(argv[1], NULL, 10);
	duk_pool_run(ctx, argv[2]);
	for (int32_t wait_ms; errors == 0 && (wait_ms = duk_pool_poll(ctx)) >= 0 && now_ms + wait_ms <= end_ms;) {
		now_ms += wait_ms;
	}
	return errors;
}
