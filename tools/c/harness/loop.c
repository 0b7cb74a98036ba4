/* The firmware's main loop, which plays its events and decides how long timers run. */
#include "harness.h"
#include "origins.h"
#include "settling.h"
#include "virtual_board.h"

/* A short run ends once both of these are reached. */
enum { SHORT_RUN_MS = 60000, SHORT_RUN_CALLBACKS = 1000 };

unsigned long callbacks;
double next_event_ms = -1;

static double share_done(void) {
	double of_time = elapsed_ms() / (job.run_for_ms != 0 ? job.run_for_ms : SHORT_RUN_MS);
	double of_callbacks = (double) callbacks / SHORT_RUN_CALLBACKS;

	/* A run without a planned length gets no samples by plan. */
	if (job.length == UNTIL_SETTLED) {
		return 0;
	}
	return job.run_for_ms != 0 || of_time < of_callbacks ? of_time : of_callbacks;
}

static void count_callback(void) {
	callbacks++;
	profile_pause(share_done());
}

/* duk_pool_timers.c is compiled to call this in place of duk_call(). */
void run_counted_callback(duk_context *ctx, duk_idx_t arguments) {
	count_callback();
	duk_call(ctx, arguments);
}

#if defined(HARNESS_EVENTS)
/* Plays the events if they are due, and polls.  Returns the time until either has more to do, or -1. */
static int32_t poll_with_events(duk_context *ctx) {
	static int has_begun;

	if (!has_begun) {
		has_begun = 1;
		(void) duk_pool_poll(ctx);
		next_event_ms = elapsed_ms();
	}
	if (next_event_ms >= 0 && next_event_ms <= elapsed_ms()) {
		double start_ms = elapsed_ms();
		responsible_line = NOWHERE;
		count_callback();
		int32_t pause_ms = duk_pool_play_events(ctx);
		/* As with timers, no pause counts as 1 ms.  Otherwise the clock could stand still for ever. */
		next_event_ms = pause_ms < 0 ? -1 : start_ms + (pause_ms == 0 ? 1 : pause_ms);
	}
	int32_t timer_ms = duk_pool_poll(ctx);
	if (next_event_ms < 0) {
		return timer_ms;
	}
	int32_t event_ms = next_event_ms > elapsed_ms() ? (int32_t) (next_event_ms - elapsed_ms()) : 0;
	return timer_ms >= 0 && timer_ms < event_ms ? timer_ms : event_ms;
}
#else
#define poll_with_events duk_pool_poll
#endif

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

	while ((wait_ms = poll_with_events(ctx)) >= 0 && !should_stop(elapsed_ms() + wait_ms)) {
		compile_loaded_at_peak(ctx);
		sleep_ms(wait_ms);
	}
	report_figure("timers_left", wait_ms >= 0);
	report_figure("callbacks", callbacks);
}
