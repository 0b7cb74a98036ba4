/* out_of_memory once|onward|region STRIDE SEED SCRIPT
 *
 * Runs the script with the Nth allocation failing once or from then on, or in each size of
 * region, taking one case in STRIDE.  Each case runs in a process of its own, so that a crash
 * is named and the sweep goes on.  Prints how each case ended.
 */
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"
#include "duk_alloc_collect.h"
#include "duk_alloc_inspect.h"
#include "run_scripts.h"

#if defined(DUK_USE_ROM_OBJECTS)
#include "duk_pool_flash.h"
#else
#define duk_pool_push_script NULL
#endif

enum { AMPLE_BYTES = 200000, REGION_STEP = 16, SMALLEST_BYTES = 512, SECONDS_A_CASE = 120 };
enum { FINISHED = 10, CLEAN_ERROR, WRONG_OUTPUT, NO_VALUE_STACK };

static char region[AMPLE_BYTES] __attribute__((aligned(4096)));
static duk_pool_global global;
static long requests;
static long first_failure = -1;
static long last_failure = -1;

static int must_fail(duk_size_t size) {
	requests += size != 0;
	return size != 0 && requests >= first_failure && requests <= last_failure;
}

static void *failing_alloc(void *udata, duk_size_t size) {
	return must_fail(size) ? NULL : duk_alloc_pool(udata, size);
}

static void *failing_realloc(void *udata, void *ptr, duk_size_t size) {
	return must_fail(size) ? NULL : duk_realloc_pool(udata, ptr, size);
}

static void collect_early_if_built_for_it(duk_context *ctx) {
#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
	duk_alloc_pool_collect_early(&global, ctx, 12);
#endif
	(void) ctx;
}

static void check_heap(void) {
	CHECK(duk_alloc_pool_check(&global) == NULL);
}

/* After a fatal error there is no heap to destroy, but the allocator must be sound. */
static void check_heap_at_exit(void) {
	if (duk_alloc_pool_check(&global) != NULL) {
		abort();
	}
}

/* Duktape's assertions end here.  One is its own fault: with no room for the first value stack,
 * duk_create_heap() cleans up with a collection that asserts there is one.
 */
void sweep_assertion_failed(const char *message) {
	(void) fprintf(stderr, "%s\n", message);
	exit(strstr(message, "heap->heap_thread->valstack != NULL") != NULL ? NO_VALUE_STACK : RUN_FATAL);
}

static run_outcome run_case(script_run *run, char *script, size_t bytes) {
	static const duk_pool_config table[] = {{24, 10, 0}, {32, 10, 0}, {56, 10, 0}, {DUK_POOL_ARENA, 50, 256}};
	static duk_pool_state states[COUNT(table)];

	CHECK(duk_alloc_pool_init(region, bytes, table, states, COUNT(table), &global) != NULL);
	requests = 0;
	run_outcome outcome = run_scripts(run, &script, 1, check_heap);
	check_heap();
	CHECK(global.used_bytes == 0);
	return outcome;
}

static int run_isolated(script_run run, char *script, size_t bytes) {
	unsigned long right_digest = run.output_digest;
	int status;
	pid_t child = fork();

	CHECK(child >= 0);
	if (child == 0) {
		alarm(SECONDS_A_CASE);
		CHECK(atexit(check_heap_at_exit) == 0);
		if (run_case(&run, script, bytes) != RUN_FINISHED) {
			_exit(CLEAN_ERROR);
		}
		_exit(run.output_digest == right_digest ? FINISHED : WRONG_OUTPUT);
	}
	CHECK(waitpid(child, &status, 0) == child);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static const char *name_of(int status) {
	switch (status) {
	case FINISHED:
		return "finished";
	case CLEAN_ERROR:
		return "clean error";
	case RUN_FATAL_NO_HEAP:
		return "fatal in built-ins";
	case NO_VALUE_STACK:
		return "no value stack";
	default:
		return "broken";
	}
}

int main(int argc, char **argv) {
	script_run run = {.alloc = failing_alloc,
	                  .realloc = failing_realloc,
	                  .free = duk_free_pool,
	                  .udata = &global,
	                  .quiet = 1,
	                  .after_create = collect_early_if_built_for_it,
	                  .push_script = duk_pool_push_script};

	CHECK(argc == 5);
	int sweeps_regions = strcmp(argv[1], "region") == 0;
	unsigned int stride = (unsigned int) strtoul(argv[2], NULL, 10);
	unsigned int random = (unsigned int) strtoul(argv[3], NULL, 10);
	CHECK(run_case(&run, argv[4], AMPLE_BYTES) == RUN_FINISHED && run.failed_calls == 0 &&
	      run.output_bytes > 0);
	long cases = sweeps_regions ? (long) global.hwm_used_bytes * 2 / REGION_STEP : requests;

	for (long n = 1; n <= cases; n++) {
		if (next_random(&random) % stride != 0) {
			continue;
		}
		first_failure = sweeps_regions ? -1 : n;
		last_failure = strcmp(argv[1], "onward") == 0 ? LONG_MAX : first_failure;
		int status = run_isolated(run, argv[4],
		                          sweeps_regions ? (size_t) (SMALLEST_BYTES + n * REGION_STEP) : AMPLE_BYTES);
		printf("case %ld: %s\n", n, name_of(status));
		(void) fflush(stdout);
	}
	return 0;
}
