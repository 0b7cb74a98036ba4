/* text_board TEXT [FIELD=VALUE...]: runs the text on the runtime of a folder that has the watchdog. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "duk_pool_app.h"

static char **settings;
static uint32_t counter_ms;

static uint32_t setting(const char *name) {
	for (char **each = settings; *each != NULL; each++) {
		if (strncmp(*each, name, strlen(name)) == 0) {
			return (uint32_t) strtoul(*each + strlen(name), NULL, 0);
		}
	}
	return 0;
}

static uint32_t milliseconds(void) {
	return counter_ms += setting("reading_takes=");
}

static double time_of_day(void) {
	return 1000.0 * setting("date=");
}

static void write_text(const char *text, size_t length) {
	(void) fwrite(text, 1, length, stdout);
}

static void on_error(const char *file, int line, const char *message) {
	(void) printf("[%s|%d|%s]\n", file, line, message);
}

static duk_ret_t push_used_bytes(duk_context *ctx) {
	duk_gc(ctx, 0);
	duk_push_uint(ctx, (duk_uint_t) duk_pool_get_usage().used_bytes);
	return 1;
}

static void run(const duk_pool_board *board, const char *text) {
	duk_context *ctx = duk_pool_start(board);

	duk_push_c_function(ctx, push_used_bytes, 0);
	duk_put_global_string(ctx, "usedBytes");
	duk_pool_run_text(ctx, "x.js", text, strlen(text));
	if (setting("unknown_script=")) {
		duk_pool_run(ctx, "other.js");
	}
	int32_t wait_ms;
	for (uint32_t polls = 1; polls != setting("polls=") && (wait_ms = duk_pool_poll(ctx)) >= 0; polls++) {
		counter_ms += (uint32_t) wait_ms + setting("late=");
	}
	duk_destroy_heap(ctx);
}

int main(int argc, char **argv) {
	if (argc < 2) {
		return 2;
	}
	settings = argv + 2;
	counter_ms = setting("start=");
	duk_pool_board board = {write_text,
	                        setting("no_clock=") ? NULL : milliseconds,
	                        setting("seed="),
	                        setting("date=") ? time_of_day : NULL,
	                        setting("no_handler=") ? NULL : on_error,
	                        NULL,
	                        setting("watchdog="),
	                        NULL,
	                        NULL};
	if (setting("default_heap=")) {
		return duk_create_heap_default() != NULL;
	}
	for (uint32_t heaps = 0; heaps <= setting("restarts="); heaps++) {
		run(&board, argv[1]);
	}
	duk_pool_usage usage = duk_pool_get_usage();
	if (setting("usage=")) {
		(void) printf("%lu %lu %lu %lu\n", (unsigned long) usage.region_bytes,
		              (unsigned long) usage.used_bytes, (unsigned long) usage.peak_bytes, usage.failed_calls);
	}
	return 0;
}
