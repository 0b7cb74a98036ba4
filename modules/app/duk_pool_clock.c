/* The time, from the board or else from the C library. */
#include "duk_pool_runtime.h"

#include <string.h>
#include <time.h>

#if defined(_WIN32)
#include <sys/timeb.h>
#elif defined(__unix__) || defined(__APPLE__) || defined(__NEWLIB__) || defined(__PICOLIBC__)
#include <sys/time.h>
#define DUK__HAS_GETTIMEOFDAY
#endif

duk__pool_runtime_state duk__pool_runtime;

#if defined(_WIN32)
static double duk__library_date(void) {
	struct timeb now;

	ftime(&now);
	return 1000.0 * (double) now.time + now.millitm;
}
#elif defined(DUK__HAS_GETTIMEOFDAY)
#if defined(__PICOLIBC__)
/* Firmware that defines time() itself need not define this. */
#pragma weak gettimeofday
#endif

/* Firmware may have given time() a clock that gettimeofday() does not know, so the two must agree. */
static double duk__library_date(void) {
	int (*volatile read_exact)(struct timeval *, void *) = gettimeofday;
	time_t seconds = time(NULL);
	struct timeval exact;

	if (read_exact != NULL && read_exact(&exact, NULL) == 0 && exact.tv_sec >= seconds &&
	    exact.tv_sec - seconds <= 1) {
		return 1000.0 * (double) exact.tv_sec + (double) exact.tv_usec / 1000.0;
	}
	return seconds == (time_t) -1 ? 0 : 1000.0 * (double) seconds;
}
#else
static double duk__library_date(void) {
	time_t seconds = time(NULL);

	return seconds == (time_t) -1 ? 0 : 1000.0 * (double) seconds;
}
#endif

void duk__pool_reset_runtime(const duk_pool_board *board) {
	memset(&duk__pool_runtime, 0, sizeof(duk__pool_runtime));
	duk__pool_runtime.board = board;
	if (board->milliseconds != NULL) {
		duk__pool_runtime.clock.counter_ms = board->milliseconds();
	}
}

void duk__pool_reset_without_board(void) {
	memset(&duk__pool_runtime, 0, sizeof(duk__pool_runtime));
	duk__pool_runtime.clock.library_date = duk__library_date;
}

uint64_t duk__pool_elapsed_ms(void) {
	duk__pool_runtime_state *runtime = &duk__pool_runtime;

	if (runtime->board != NULL && runtime->board->milliseconds != NULL) {
		uint32_t counter_ms = runtime->board->milliseconds();
		runtime->elapsed_ms += (uint32_t) (counter_ms - runtime->clock.counter_ms);
		runtime->clock.counter_ms = counter_ms;
	}
	return runtime->elapsed_ms;
}

double duk__pool_performance_now(void) {
	const duk__pool_runtime_state *runtime = &duk__pool_runtime;

	if (runtime->board == NULL && runtime->clock.library_date != NULL) {
		return runtime->clock.library_date();
	}
	return (double) duk__pool_elapsed_ms();
}

double duk__pool_date_now(void) {
	const duk_pool_board *board = duk__pool_runtime.board;

	return board != NULL && board->time_of_day != NULL ? board->time_of_day() : duk__pool_performance_now();
}

uint32_t duk__pool_random_seed(duk_context *ctx) {
	const duk_pool_board *board = duk__pool_runtime.board;
	uint32_t seed = board == NULL ? 0 : board->seed;

	if (seed == 0) {
		duk_double_t date = duk_get_now(ctx);
		uint32_t halves[2];
		memcpy(halves, &date, sizeof(halves));
		seed = halves[0] ^ halves[1] ^ (board == NULL ? 0 : duk__pool_runtime.clock.counter_ms);
	}
	/* Seeds that are neighbours must not give sequences that are. */
	seed = (seed ^ seed >> 16) * 0x9e3779b1u;
	return seed ^ seed >> 15;
}
