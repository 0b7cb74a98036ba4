/* capped_run floor|region|large SCRIPT...
 *
 * Runs scripts from a folder that `build` wrote, on the Cortex-M3, and prints one number last:
 *
 *   floor    the least cap on live bytes, each request rounded up to 4, that keeps their output right
 *   region   their instructions in the folder's own heap
 *   large    the same, with the folder's table in 220 KiB and no collecting early
 */
#include "check.h"
#include "duk_pool_app.h"
#include "m3_clock.h"
#include "pool_config.h"
#include "run_scripts.h"

enum { LARGE_BYTES = 220 * 1024, START_UP_BYTES = 4096, CAP_STEP = 16 };

static char region[LARGE_BYTES] __attribute__((aligned(8)));
static uint32_t size_at[LARGE_BYTES / 4];
static size_t live_bytes, cap;
static script_run run = {.quiet = 1, .push_script = duk_pool_push_script};
static int script_count;

static uint32_t *size_of(const void *block) {
	return &size_at[((const char *) block - region) / 4];
}

static void *capped_realloc(void *udata, void *block, duk_size_t size) {
	size_t others = live_bytes - (block != NULL ? *size_of(block) : 0);
	size_t rounded = (size + 3) / 4 * 4;

	if (others + rounded > cap) {
		return NULL;
	}
	block = duk_realloc_pool(udata, block, size);
	CHECK(block != NULL || size == 0);
	if (block != NULL) {
		*size_of(block) = rounded;
	}
	live_bytes = others + rounded;
	return block;
}

static void *capped_alloc(void *udata, duk_size_t size) {
	return capped_realloc(udata, NULL, size);
}

static void capped_free(void *udata, void *block) {
	(void) capped_realloc(udata, block, 0);
}

static int finishes(duk_context *ctx, char **names) {
	CHECK(ctx != NULL);
	return run_scripts_in(ctx, &run, names, script_count) == RUN_FINISHED;
}

static void *large_udata(const duk_pool_config *table, int rows) {
	static duk_pool_state states[DUK_POOL_NUM_POOLS];
	static duk_pool_global global;

	return duk_alloc_pool_init(region, sizeof(region), table, states, rows, &global);
}

static int finishes_under(size_t bytes, char **names) {
	static const duk_pool_config arena = {DUK_POOL_ARENA, 1, 0};

	live_bytes = 0;
	cap = bytes;
	return finishes(duk_create_heap(capped_alloc, capped_realloc, capped_free, large_udata(&arena, 1), NULL),
	                names);
}

static size_t find_floor(char **names) {
	size_t low = START_UP_BYTES;
	size_t high = DUK_POOL_REGION_SIZE;

	CHECK(!finishes_under(low, names) && finishes_under(high, names));
	for (unsigned long right_digest = run.output_digest; high - low > CAP_STEP;) {
		size_t middle = (low + high) / 2;
		*(finishes_under(middle, names) && run.output_digest == right_digest ? &high : &low) = middle;
	}
	return high;
}

/* Needs -icount shift=0.  Dividing the region is left out, because that takes longer in a larger one. */
static unsigned long long count_instructions(duk_context *ctx, char **names) {
	start_clock();
	CHECK(finishes(ctx, names));
	return (unsigned long long) read_clock() * NANOSECONDS_PER_TICK;
}

int main(int argc, char **argv) {
	CHECK(argc > 2);
	script_count = argc - 2;
	if (strcmp(argv[1], "floor") == 0) {
		printf("%lu\n", (unsigned long) find_floor(argv + 2));
	} else if (strcmp(argv[1], "region") == 0) {
		printf("%llu\n", count_instructions(duk_pool_create_heap(NULL), argv + 2));
	} else {
		void *udata = large_udata(duk_pool_configs, DUK_POOL_NUM_POOLS);
		duk_context *ctx = duk_create_heap(duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata, NULL);
		printf("%llu\n", count_instructions(ctx, argv + 2));
	}
	return 0;
}
