#include "clock.h"

#include "harness.h"

/* 2026-01-01T00:00:00Z */
#define START_DATE_MS 1767225600000.0

/* A reading takes 1 ms.  That doubles after each POLLING_READS without a wait, up to about a minute. */
enum { POLLING_READS = 10000, MAX_DOUBLINGS = 16 };

static double now_ms;
static unsigned long reads_since_wait;

double elapsed_ms(void) {
	return now_ms;
}

void wait_until(double time_ms) {
	now_ms = time_ms > now_ms ? time_ms : now_ms;
	reads_since_wait = 0;
}

double harness_date_now(void) {
	unsigned long doublings = reads_since_wait++ / POLLING_READS;
	double date = START_DATE_MS + now_ms;

	/* A main loop that polls for ever has done its work once the time to run is over. */
	if (doublings > 0 && job.run_for_ms != 0 && now_ms > (double) job.run_for_ms) {
		end_run("finished");
	}
	now_ms += (double) (1UL << (doublings < MAX_DOUBLINGS ? doublings : MAX_DOUBLINGS));
	return date;
}
