/* soak CALLS EVENTS...: replays the logs at once, in turns and over and over, in one arena.
 *
 * Their lengths differ, so the heap is never empty and no state repeats.  Callgrind
 * counts a window at the end of each tenth of the run.
 */
#include <valgrind/callgrind.h>

#include "duk_alloc_inspect.h"
#include "events.h"

enum { REGION_BYTES = 384 * 1024, MAX_LOGS = 8, WINDOWS = 10, CALLS_PER_TURN = 16, WINDOW_CALLS = 2000000 };

static char region[REGION_BYTES];
static event_log logs[MAX_LOGS];
static size_t positions[MAX_LOGS];

static void churn(void *udata, int log_count, long calls) {
	for (long call = 0; call < calls; call++) {
		long turn = call / CALLS_PER_TURN % log_count;
		event_log *log = &logs[turn];
		pool_event event = log->events[positions[turn]++ % log->count];
		log->blocks[event.block] = duk_realloc_pool(udata, log->blocks[event.block], event.size);
		CHECK(event.size == 0 || log->blocks[event.block] != NULL);
	}
}

int main(int argc, char **argv) {
	int log_count = argc - 2;
	duk_pool_global *global = (duk_pool_global *) duk_alloc_pool_init_buffer(region, sizeof(region));
	duk_pool_stats stats;

	CHECK(log_count > 0 && log_count <= MAX_LOGS);
	for (int i = 0; i < log_count; i++) {
		load_events(&logs[i], argv[i + 2]);
	}
	for (int window = 0; window < WINDOWS; window++) {
		churn(global, log_count, strtol(argv[1], NULL, 10) / WINDOWS - WINDOW_CALLS);
		CALLGRIND_START_INSTRUMENTATION;
		churn(global, log_count, WINDOW_CALLS);
		CALLGRIND_DUMP_STATS;
		CALLGRIND_STOP_INSTRUMENTATION;
		CHECK(duk_alloc_pool_check(global) == NULL);
	}
	for (int i = 0; i < log_count * MAX_BLOCKS; i++) {
		duk_free_pool(global, logs[i % log_count].blocks[i / log_count]);
	}
	duk_alloc_pool_get_pool_stats(global->states, &stats);
	printf("%d %lu %lu\n", WINDOW_CALLS, (unsigned long) stats.free_count, (unsigned long) stats.used_bytes);
	return 0;
}
