/* events_board [log]: runs events.js, and then each event that it describes.  The folder has the watchdog. */
#include <stdio.h>

#include "duk_pool_app.h"

enum { KEPT = 4 };

static duk_pool_promise kept[KEPT];
static uint32_t counter_ms;

/* Each reading takes 10 ms, so only the watchdog's readings let time pass. */
static uint32_t milliseconds(void) {
	return counter_ms += 10;
}

static void write_text(const char *text, size_t length) {
	(void) fwrite(text, 1, length, stdout);
}

static void on_error(const char *file, int line, const char *message) {
	(void) file;
	(void) line;
	(void) printf("[%s]\n", message);
}

static int32_t utc_offset(double time_ms) {
	return time_ms < 1e12 ? 19800 : -3600;
}

static void on_out_of_memory(size_t request_bytes) {
	duk_pool_usage usage = duk_pool_get_usage();

	(void) printf("full: %lu %lu %lu\n", (unsigned long) request_bytes,
	              (unsigned long) (usage.region_bytes - usage.used_bytes),
	              (unsigned long) duk_pool_largest_free());
}

static duk_ret_t keep(duk_context *ctx) {
	kept[duk_require_uint(ctx, 0) % KEPT] = duk_pool_push_promise(ctx);
	return 1;
}

static duk_ret_t call_back(duk_context *ctx) {
	duk_push_boolean(ctx, duk_pool_call(ctx, 0));
	return 1;
}

static duk_context *start(int records) {
	static const duk_pool_board board = {.write = write_text,
	                                     .milliseconds = milliseconds,
	                                     .on_error = on_error,
	                                     .watchdog_ms = 200,
	                                     .utc_offset = utc_offset,
	                                     .on_out_of_memory = on_out_of_memory};
	static const duk_function_list_entry bindings[] = {{"keep", keep, 1}, {"callBack", call_back, 1}, {0}};
	duk_context *ctx = records ? duk_pool_start_recording(&board, write_text) : duk_pool_start(&board);

	duk_push_global_object(ctx);
	duk_put_function_list(ctx, -1, bindings);
	duk_pop(ctx);
	duk_pool_run(ctx, "events.js");
	return ctx;
}

static void call(duk_context *ctx, const char *name, int argument) {
	duk_get_global_string(ctx, name);
	duk_push_int(ctx, argument);
	duk_bool_t has_ended_well = duk_pool_call(ctx, 1);
	(void) printf("returned %d, top %d\n", (int) has_ended_well, (int) duk_get_top(ctx));
}

static void play(duk_context *ctx, const char *name) {
	(void) printf("# %s\n", name);
	call(ctx, name, 1000000);
}

static void resolve(duk_context *ctx, duk_pool_promise promise, int value) {
	duk_push_int(ctx, value);
	duk_pool_resolve(ctx, promise);
}

static void settle_out_of_order(duk_context *ctx) {
	play(ctx, "waits");
	resolve(ctx, kept[1], 11);
	duk_push_int(ctx, 10);
	duk_pool_reject(ctx, kept[0]);
	resolve(ctx, kept[1], 12);
	resolve(ctx, 0, 13);
	(void) printf("top %d\n", (int) duk_get_top(ctx));
}

/* The script awaits one promise after another, and a slot that was reused must not take the old number. */
static void settle_many(duk_context *ctx) {
	size_t used_bytes = 0;

	play(ctx, "waitsAlways");
	for (int round = 0; round < 300; round++) {
		duk_pool_promise promise = kept[3];
		resolve(ctx, promise, 0);
		resolve(ctx, promise, 1);
		duk_gc(ctx, 0);
		used_bytes = round == 9 ? duk_pool_get_usage().used_bytes : used_bytes;
	}
	(void) printf("grew %d\n", duk_pool_get_usage().used_bytes > used_bytes + 100);
}

int main(int argc, char **argv) {
	static const char *const events[] = {"queues", "throws",           "missing",   "spins", "spinsInJobs",
	                                     "nests",  "spinsAroundCalls", "localTime", "leaks", "fragments"};
	duk_context *ctx = start(argc > 1 && argv[1][0] == 'l');

	if (argc > 1 && argv[1][0] == 'l') {
		play(ctx, "queues");
		(void) printf("peak %lu\n", (unsigned long) duk_pool_get_usage().peak_bytes);
		return 0;
	}
	for (size_t i = 0; i < sizeof(events) / sizeof(events[0]); i++) {
		play(ctx, events[i]);
	}
	(void) puts("# nothing to call");
	(void) printf("returned %d\n", (int) duk_pool_call(ctx, 0));
	settle_out_of_order(ctx);
	settle_many(ctx);

	duk_pool_promise old = kept[2];
	duk_destroy_heap(ctx);
	duk_pool_resolve(ctx, old);
	duk_pool_reject(NULL, old);
	ctx = start(0);
	(void) puts("# a new heap");
	call(ctx, "waits", 0);
	resolve(ctx, old, 14);
	resolve(ctx, kept[2], 15);
	(void) printf("top %d\n", (int) duk_get_top(ctx));
	duk_destroy_heap(ctx);
	return 0;
}
