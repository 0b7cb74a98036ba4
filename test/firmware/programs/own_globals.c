/* own_globals START_MS SCRIPT: firmware with its own print and timers, whose C library has milliseconds. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>

#include "duk_pool_app.h"
#include "timers.h"

static unsigned long start_ms, now_ms;

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): each C library has its own */
int gettimeofday(struct timeval *time, void *zone) {
	(void) zone;
	time->tv_sec = (time_t) (1767225600 + (start_ms + now_ms) / 1000);
	time->tv_usec = (suseconds_t) ((start_ms + now_ms) % 1000 * 1000);
	return 0;
}

static duk_ret_t print(duk_context *ctx) {
	(void) puts(duk_to_string(ctx, 0));
	return 0;
}

int main(int argc, char **argv) {
	if (argc != 3) {
		return 2;
	}
	start_ms = strtoul(argv[1], NULL, 10);
	duk_context *ctx = duk_pool_create_heap(NULL);
	duk_push_c_function(ctx, print, 1);
	duk_put_global_string(ctx, "print");
	define_timers(ctx);
	duk_pool_push_script(ctx, argv[2]);
	duk_call(ctx, 0);
	while (run_due_timers(ctx, now_ms)) {
		now_ms += 10;
	}
	return 0;
}
