/* The firmware's main loop, which decides how long timers run. */
#include "harness.h"
#include "settling.h"
#include "virtual_board.h"

/* A short run ends once both of these are reached. */
enum { SHORT_RUN_MS = 60000, SHORT_RUN_CALLBACKS = 1000 };

static unsigned long callbacks;

static double share_done(void) {
	double of_time = elapsed_ms() / (job.run_for_ms != 0 ? job.run_for_ms : SHORT_RUN_MS);
	double of_callbacks = (double) callbacks / SHORT_RUN_CALLBACKS;

	/* A run without a planned length gets no samples by plan. */
	if (job.length == UNTIL_SETTLED) {
		return 0;
	}
	return job.run_for_ms != 0 || of_time < of_callbacks ? of_time : of_callbacks;
}

/* duk_pool_timers.c is compiled to call this in place of duk_call(). */
void run_counted_callback(duk_context *ctx, duk_idx_t arguments) {
	callbacks++;
	profile_pause(share_done());
	duk_call(ctx, arguments);
}

static int should_stop(double next_ms) {
	int is_past_short_run = next_ms > SHORT_RUN_MS && callbacks >= SHORT_RUN_CALLBACKS;

	if (job.length == UNTIL_SETTLED) {
		return has_looked_enough(is_past_short_run);
	}
	return (job.run_for_ms != 0 && next_ms > job.run_for_ms) ||
	       (job.length == SHORT_RUN && is_past_short_run);
}

void run_main_loop(duk_context *ctx) {
	int32_t wait_ms;

	while ((wait_ms = duk_pool_poll(ctx)) >= 0 && !should_stop(elapsed_ms() + wait_ms)) {
		compile_loaded_at_peak(ctx);
		sleep_ms(wait_ms);
	}
	report_figure("timers_left", wait_ms >= 0);
	report_figure("callbacks", callbacks);
}
