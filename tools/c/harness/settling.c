#include "settling.h"

#include "duk_pool_runtime.h"
#include "harness.h"
#include "virtual_board.h"

/* Growth is more than this many bytes.  It has stopped after half as long again without any. */
enum { LEAST_GROWTH_BYTES = 64, REMEMBERED_PERIODS = 64, CHECKS_PER_DOUBLING = 11 };
#define QUIET_FACTOR 1.5

/* The time by which a timer of this kind has had two turns.  A period of 0 stands for all timeouts. */
typedef struct {
	uint32_t period_ms;
	double until_ms;
} turns;

/* The most bytes seen, and when that last grew. */
typedef struct {
	uint32_t bytes;
	double ms;
} record;

static turns known[REMEMBERED_PERIODS] = {{0, 0}};
static int known_count = 1;
static double longest_timeout_ms;
static double short_run_ms, next_check_ms, turns_done_ms, first_turns_done_ms;
static record peak, at_rest;
static int is_settled;

static void note(record *most, uint32_t bytes) {
	if (bytes > most->bytes + LEAST_GROWTH_BYTES) {
		*most = (record){bytes, elapsed_ms()};
	}
}

/* A timeout may set itself again, so the longest so far gets the time for two turns too. */
static double end_of_turns(double wait_ms, uint32_t period_ms) {
	if (period_ms == 0 && wait_ms > longest_timeout_ms) {
		longest_timeout_ms = wait_ms * 9 / 8;
		known[0].until_ms = elapsed_ms() + 2 * wait_ms;
	}
	for (int i = 0; i < known_count; i++) {
		if (known[i].period_ms == period_ms) {
			return known[i].until_ms;
		}
	}
	/* With so many periods, the script computes them, and only a longer one than all others is new. */
	turns *entry = known_count < REMEMBERED_PERIODS ? &known[known_count++] : &known[REMEMBERED_PERIODS - 1];
	if (period_ms > entry->period_ms) {
		*entry = (turns){period_ms, elapsed_ms() + wait_ms + period_ms};
	}
	return entry->until_ms;
}

static void wait_for_turns(double wait_ms, uint32_t period_ms) {
	double until_ms = end_of_turns(wait_ms, period_ms);

	turns_done_ms = until_ms > turns_done_ms ? until_ms : turns_done_ms;
}

/* A timer that was cleared is not waited for.  The firmware's next event counts as a timeout. */
static void check_timers(void) {
	turns_done_ms = turns_done_ms <= elapsed_ms() ? turns_done_ms : 0;
	for (const duk__pool_task *timer = duk__pool_runtime.tasks; timer != NULL; timer = timer->next) {
		wait_for_turns((uint32_t) (timer->due_ms - duk__pool_runtime.base_ms), timer->period_ms);
	}
	if (next_event_ms >= 0) {
		wait_for_turns(next_event_ms - elapsed_ms(), 0);
	}
}

int has_looked_enough(int is_past_short_run) {
	double now_ms = elapsed_ms();

	short_run_ms = short_run_ms == 0 && is_past_short_run ? now_ms : short_run_ms;
	int is_spent = short_run_ms != 0 && (work_done() > job.work_budget || now_ms > job.longest_ms);
	if (now_ms < next_check_ms && !is_spent) {
		return 0;
	}
	next_check_ms = now_ms + now_ms / CHECKS_PER_DOUBLING;
	check_timers();
	reachable_bytes need = profile_need();
	note(&peak, need.at_peak);
	note(&at_rest, need.now);
	if (short_run_ms != 0 && turns_done_ms <= now_ms) {
		first_turns_done_ms = first_turns_done_ms == 0 ? turns_done_ms + 1 : first_turns_done_ms;
		is_settled = now_ms >= 2 * short_run_ms && now_ms >= QUIET_FACTOR * peak.ms &&
		             now_ms >= QUIET_FACTOR * at_rest.ms;
	}
	return is_settled || is_spent;
}

static void report_seconds(const char *name, double ms) {
	report_figure(name, (unsigned long) ((ms + 999) / 1000));
}

void report_settling(void) {
	report_seconds("end_seconds", elapsed_ms());
	if (job.length == UNTIL_SETTLED) {
		report_figure("is_settled", (unsigned long) is_settled);
		report_figure("thousands_of_work", (unsigned long) (work_done() / 1000));
		report_seconds("short_run_seconds", short_run_ms);
		report_seconds("turns_done_seconds", turns_done_ms);
		report_seconds("first_turns_done_seconds", first_turns_done_ms);
		report_seconds("peak_seconds", peak.ms);
	}
}
