/* edge_run REGION_BYTES PERIOD BURST LIBRARY SCRIPT...
 *
 * Runs each script in a heap of its own, after LIBRARY unless that is "-".  Scripts come from flash, or else
 * from the file of that name.  If PERIOD is not 0, then after every PERIOD allocations the next BURST fail.
 * Duktape answers one failure with a collection, and more than ten with an error.  The scripts also get:
 *
 * callFromC(function, this, argument)   tryFromC(function, argument)   newFromC(function, argument)
 * getFromC(object, key)                 putFromC(object, key, value)
 */
#include <string.h>

#include "check.h"
#include "duk_alloc_pool.h"
#include "run_scripts.h"

#if defined(DUK_USE_ROM_OBJECTS)
#include "duk_pool_flash.h"
#else
#define duk_pool_push_script NULL
#endif

static unsigned long period, burst, allocations;
static int has_heap;

static int must_fail(duk_size_t size) {
	return has_heap && period != 0 && size != 0 && allocations++ % (period + burst) >= period;
}

static void *alloc_or_fail(void *udata, duk_size_t size) {
	return must_fail(size) ? NULL : duk_alloc_pool(udata, size);
}

static void *realloc_or_fail(void *udata, void *block, duk_size_t size) {
	return must_fail(size) ? NULL : duk_realloc_pool(udata, block, size);
}

static duk_ret_t call_from_c(duk_context *ctx) {
	duk_call_method(ctx, 1);
	return 1;
}

static duk_ret_t try_from_c(duk_context *ctx) {
	/* A C function may push this many values without asking for room. */
	for (int i = 0; i < DUK_API_ENTRY_STACK; i++) {
		duk_dup(ctx, i % 2);
	}
	(void) duk_pcall(ctx, 1);
	CHECK(duk_get_top(ctx) == DUK_API_ENTRY_STACK + 1);
	return 1;
}

static duk_ret_t new_from_c(duk_context *ctx) {
	duk_new(ctx, 1);
	return 1;
}

static duk_ret_t get_from_c(duk_context *ctx) {
	if (!duk_get_prop(ctx, 0)) {
		duk_push_string(ctx, "absent");
	}
	return 1;
}

static duk_ret_t put_from_c(duk_context *ctx) {
	(void) duk_put_prop(ctx, 0);
	return 0;
}

static void define_globals(duk_context *ctx) {
	static const duk_function_list_entry functions[] = {
		{"callFromC", call_from_c, 3}, {"tryFromC", try_from_c, 2}, {"newFromC", new_from_c, 2},
		{"getFromC", get_from_c, 2},   {"putFromC", put_from_c, 3}, {NULL, NULL, 0}};

	duk_push_global_object(ctx);
	duk_put_function_list(ctx, -1, functions);
	duk_pop(ctx);
	has_heap = 1;
}

static void stop_failing(void) {
	has_heap = 0;
}

int main(int argc, char **argv) {
	static const duk_pool_config table[] = {{DUK_POOL_ARENA, 1, 0}};
	static duk_pool_state state;
	static duk_pool_global global;
	static char *region;
	script_run run = {.alloc = alloc_or_fail,
	                  .realloc = realloc_or_fail,
	                  .free = duk_free_pool,
	                  .udata = &global,
	                  .after_create = define_globals,
	                  .push_script = duk_pool_push_script,
	                  .keeps_file_names = 1};
	duk_pool_global_stats left;

	CHECK(argc > 5);
	size_t size = strtoul(argv[1], NULL, 10);
	int has_library = strcmp(argv[4], "-") != 0;
	period = strtoul(argv[2], NULL, 10);
	burst = strtoul(argv[3], NULL, 10);
	region = (char *) malloc(size);
	CHECK(duk_alloc_pool_init(region, size, table, &state, 1, &global) != NULL);
	for (int i = 5; i < argc; i++) {
		char *names[] = {argv[4], argv[i]};

		printf("== %s\n", argv[i]);
		(void) fflush(stdout);
		allocations = 0;
		printf("outcome %d\n", (int) run_scripts(&run, names + !has_library, 1 + has_library, stop_failing));
		duk_alloc_pool_get_global_stats(&global, &left);
		CHECK(left.used_bytes == 0);
	}
	return 0;
}
