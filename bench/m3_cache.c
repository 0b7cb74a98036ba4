/* m3_cache BLOCKS: the allocator with a cache that is not bounded.  Prints the worst alloc or free in cases
 * that empty a full cache, and under random churn.  Collecting early is on, against a countdown of our own.
 */
#include "check.h"
#include "duk_alloc_arena.h"
#include "duk_alloc_collect.h"
#include "m3_calls.h"

enum { MAX_BLOCKS = 10000, REGION_BYTES = 250000, PHASES = 8, CHURN_CALLS = 60000, ROUND_CALLS = 500 };
enum { WALL, BEFORE, CACHED, AFTER, GROUP };

static char region[REGION_BYTES] __attribute__((aligned(8)));
static void *blocks[MAX_BLOCKS];
static duk_int_t *countdown;

duk_int_t *duk__pool_countdown_of(duk_context *ctx) {
	return (void) ctx, countdown;
}

static void *open_heap(void) {
	void *udata = duk_alloc_pool_init_buffer(region, sizeof(region));

	countdown = (duk_int_t *) duk_alloc_pool_zeroed(udata, 1, sizeof(*countdown));
	duk_alloc_pool_collect_early(udata, NULL, 25);
	return udata;
}

/* A rise of the countdown is a collection, after which the hooks work out a new limit. */
static void *call_after_a_collection(call_costs *costs, void *udata, void *ptr, size_t size) {
	++*countdown;
	return counted_call(costs, udata, ptr, size);
}

/* In a full heap, each cached block has a gap on both sides.  Merged, it joins its list behind the others. */
static void *open_with_full_cache(int block_count, size_t wall) {
	void *groups[DUK__CACHED_BLOCKS][GROUP];
	const size_t sizes[GROUP] = {wall, 112, 128, 120};
	void *udata = open_heap();
	void *highest;

	for (int i = 0; i < block_count; i++) {
		blocks[i] = duk_alloc_pool(udata, 8);
	}
	for (size_t i = 0; i < DUK__CACHED_BLOCKS * GROUP; i++) {
		groups[i / GROUP][i % GROUP] = duk_alloc_pool(udata, sizes[i % GROUP]);
	}
	CHECK(duk_alloc_pool(udata, wall) != NULL);
	highest = duk_alloc_pool(udata, 128);
	CHECK(duk_alloc_pool(udata, duk_alloc_pool_largest_free(udata)) != NULL);
	for (int i = 0; i < block_count; i += 2) {
		duk_free_pool(udata, blocks[i]);
	}
	for (size_t i = 0; i < DUK__CACHED_BLOCKS; i++) {
		duk_free_pool(udata, groups[i][BEFORE]);
		duk_free_pool(udata, groups[i][AFTER]);
	}
	/* Placing this again lets the cache take the blocks below it. */
	duk_free_pool(udata, highest);
	CHECK(duk_alloc_pool(udata, 128) == highest);
	for (size_t i = DUK__CACHED_BLOCKS; i > 0; i--) {
		duk_free_pool(udata, groups[i - 1][CACHED]);
	}
	CHECK(((duk__arena *) (void *) ((duk_pool_global *) udata)->duk__start)->cache.count ==
	      DUK__CACHED_BLOCKS);
	return udata;
}

/* The three calls that empty it: a small request that fails at first, a large one, and one more free. */
static unsigned long worst_with_a_full_cache(int block_count) {
	call_costs costs = {0, 0, 0};

	for (size_t wall = 12; wall < 12 + 4 * PHASES; wall += 4) {
		CHECK(call_after_a_collection(&costs, open_with_full_cache(block_count, wall), NULL, 124 + 128) !=
		      NULL);
		CHECK(call_after_a_collection(&costs, open_with_full_cache(block_count, wall), NULL, 256) != NULL);
		void *udata = open_with_full_cache(block_count, wall);
		counted_call(&costs, udata, blocks[1], 0);
	}
	return costs.worst;
}

/* Rounds of small sizes, which fill the cache, alternate with rounds of any, which fill the lists. */
static unsigned long worst_in_churn(int block_count) {
	call_costs costs = {0, 0, 0};
	void *udata = open_heap();
	unsigned int random = 1;

	memset((void *) blocks, 0, sizeof(blocks));
	for (int call = 0; call < CHURN_CALLS; call++) {
		void **block = &blocks[next_random(&random) % (unsigned int) block_count];
		unsigned int range = 32u << next_random(&random) % (call / ROUND_CALLS % 2 == 0 ? 3 : 7);
		*block = call_after_a_collection(&costs, udata, *block,
		                                 *block != NULL ? 0 : 1 + next_random(&random) % range);
	}
	return costs.worst;
}

int main(int argc, char **argv) {
	int block_count = (int) strtol(argv[argc - 1], NULL, 10);

	CHECK(block_count > 1 && block_count <= MAX_BLOCKS);
	start_clock();
	printf("%lu ", worst_with_a_full_cache(block_count));
	printf("%lu\n", worst_in_churn(block_count));
	return 0;
}
