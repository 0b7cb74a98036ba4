/* capped_run floor|region|roomy SCRIPT...
 *
 * Runs scripts from a folder that `build` wrote, on the Cortex-M3, and prints one number:
 *
 *   floor    the least cap on live bytes, each request rounded up to 4, that keeps their output right
 *   region   their instructions in the folder's own heap
 *   roomy    the same, with the folder's table in 220 KiB and no collecting early
 */
#include "check.h"
#include "duk_pool_app.h"
#include "m3_clock.h"
#include "pool_config.h"

enum { ROOMY_BYTES = 220 * 1024, START_UP_BYTES = 4096, CAP_STEP = 16 };

static char region[ROOMY_BYTES] __attribute__((aligned(8)));
static uint32_t size_at[ROOMY_BYTES / 4];
static size_t live_bytes, cap;
static uint32_t output_digest;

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

static duk_ret_t print(duk_context *ctx) {
	for (duk_idx_t i = 0; i < duk_get_top(ctx); i++) {
		for (const char *at = duk_to_string(ctx, i); *at != '\0'; at++) {
			output_digest = output_digest * 31 + (unsigned char) *at;
		}
	}
	return 0;
}

static duk_ret_t run_scripts(duk_context *ctx, void *names) {
	duk_push_c_function(ctx, print, DUK_VARARGS);
	duk_put_global_string(ctx, "print");
	for (char **name = (char **) names; *name != NULL; name++) {
		CHECK(duk_pool_push_script(ctx, *name));
		duk_call(ctx, 0);
		duk_pop(ctx);
	}
	return 0;
}

static int finishes(duk_context *ctx, char **names) {
	CHECK(ctx != NULL);
	output_digest = 0;
	return duk_safe_call(ctx, run_scripts, (void *) names, 0, 1) == DUK_EXEC_SUCCESS;
}

static void *roomy_udata(const duk_pool_config *table, int rows) {
	static duk_pool_state states[DUK_POOL_NUM_POOLS];
	static duk_pool_global global;

	return duk_alloc_pool_init(region, sizeof(region), table, states, rows, &global);
}

static int finishes_under(size_t bytes, char **names) {
	static const duk_pool_config arena = {DUK_POOL_ARENA, 1, 0};

	live_bytes = 0;
	cap = bytes;
	return finishes(duk_create_heap(capped_alloc, capped_realloc, capped_free, roomy_udata(&arena, 1), NULL),
	                names);
}

static size_t find_floor(char **names) {
	size_t low = START_UP_BYTES;
	size_t high = DUK_POOL_REGION_SIZE;

	CHECK(!finishes_under(low, names) && finishes_under(high, names));
	for (uint32_t right_digest = output_digest; high - low > CAP_STEP;) {
		size_t middle = (low + high) / 2;
		*(finishes_under(middle, names) && output_digest == right_digest ? &high : &low) = middle;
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
	if (strcmp(argv[1], "floor") == 0) {
		printf("%lu\n", (unsigned long) find_floor(argv + 2));
	} else if (strcmp(argv[1], "region") == 0) {
		printf("%llu\n", count_instructions(duk_pool_create_heap(NULL), argv + 2));
	} else {
		void *udata = roomy_udata(duk_pool_configs, DUK_POOL_NUM_POOLS);
		duk_context *ctx = duk_create_heap(duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata, NULL);
		printf("%llu\n", count_instructions(ctx, argv + 2));
	}
	return 0;
}
