/* m3_hostile BLOCKS: prints the worst alloc or free of a pool hit, of the arena in
 * built-up worst cases, and of the arena under random churn.  pool_config.h has pools alone.
 */
#include "check.h"
#include "m3_calls.h"
#include "pool_config.h"

enum { MAX_BLOCKS = 20000, MAX_GROUP = 40, PHASES = 8, CHURN_CALLS = 150000 };

static char region[12 << 20] __attribute__((aligned(8)));
static duk_pool_state states[DUK_POOL_NUM_POOLS];
static duk_pool_global global;
static void *blocks[MAX_BLOCKS];

/* Either side of each change in the form of marks and lists; the last ones use the second word of list bits.
 */
static const size_t sizes[] = {12, 60, 64, 96, 104, 200, 300, 20000, 40000};

/* Every block of every row, since the map by address treats them differently. */
static unsigned long worst_pool_hit(int block_count) {
	call_costs costs = {0, 0, 0};
	size_t bytes = (size_t) block_count * 1000;
	void *udata = duk_alloc_pool_init(region, bytes, duk_pool_configs, states, DUK_POOL_NUM_POOLS, &global);

	CHECK(udata != NULL);
	for (const duk_pool_state *row = states; row < states + DUK_POOL_NUM_POOLS; row++) {
		while (row->first != NULL) {
			counted_call(&costs, udata, counted_call(&costs, udata, NULL, row->size), 0);
			CHECK(duk_alloc_pool(udata, row->size) != NULL);
		}
	}
	return costs.worst;
}

/* Lays blocks side by side, frees those that `is_hole` names, makes one more call, and clears up. */
static void play(call_costs *costs, void *udata, const size_t *layout, const char *is_hole, int victim,
                 size_t request) {
	void *group[MAX_GROUP];
	int count = (int) strlen(is_hole);

	for (int i = 0; i < count; i++) {
		group[i] = counted_call(costs, udata, NULL, layout[i]);
		CHECK(group[i] != NULL);
	}
	for (int i = 0; i < count; i++) {
		group[i] = is_hole[i] == 'o' ? counted_call(costs, udata, group[i], 0) : group[i];
	}
	if (request == 0) {
		group[victim] = counted_call(costs, udata, group[victim], 0);
	} else {
		group[count++] = counted_call(costs, udata, NULL, request);
	}
	for (int i = 0; i < count; i++) {
		counted_call(costs, udata, group[i], 0);
	}
}

static void play_merges(call_costs *costs, void *udata, size_t wall) {
	for (int i = 0; i < COUNT(sizes) * COUNT(sizes) * COUNT(sizes); i++) {
		size_t before = sizes[i % COUNT(sizes)];
		size_t own = sizes[i / COUNT(sizes) % COUNT(sizes)];
		size_t after = sizes[i / COUNT(sizes) / COUNT(sizes)];
		size_t layout[] = {wall, before, own, after, 12, before, 12, after, 12, before + own + after, 12};
		/* Both neighbours alone on their lists, then in company. */
		play(costs, udata, layout, "-o-o-------", 2, 0);
		play(costs, udata, layout, "-o-o-o-o-o-", 2, 0);
	}
}

/* Each probe finds a block that is just too small; then a larger one is split. */
static void play_probes(call_costs *costs, void *udata, size_t wall) {
	static const size_t list_starts[] = {64, 128, 256, 2048, 16384};

	for (int i = 0; i < COUNT(list_starts) * COUNT(sizes); i++) {
		size_t small = list_starts[i % COUNT(list_starts)];
		size_t rest = sizes[i / COUNT(list_starts)];
		size_t large = small * 2 + rest;
		size_t layout[] = {
			wall, small, 12, small, 12, small, 12, small, 12, large, 12, large, 12, large - small - 8, 12};
		play(costs, udata, layout, "-o-o-o-o-o-----", 0, small + 8);
		play(costs, udata, layout, "-o-o-o-o-o-o-o-", 0, small + 8);
	}
}

static unsigned long worst_built_case(int block_count) {
	call_costs costs = {0, 0, 0};
	void *udata = duk_alloc_pool_init_buffer(region, sizeof(region));

	/* The crowd: half of it live, half holes too small for the cases to use. */
	for (int i = 0; i < block_count; i++) {
		blocks[i] = duk_alloc_pool(udata, 8);
	}
	for (int i = 0; i < block_count - 1; i += 2) {
		duk_free_pool(udata, blocks[i]);
	}
	for (size_t phase = 0; phase < PHASES; phase++) {
		play_merges(&costs, udata, 12 + 4 * phase);
		play_probes(&costs, udata, 12 + 4 * phase);
	}
	return costs.worst;
}

static unsigned long worst_in_churn(int block_count) {
	call_costs costs = {0, 0, 0};
	void *udata = duk_alloc_pool_init_buffer(region, sizeof(region));
	unsigned int random = 1;

	memset((void *) blocks, 0, sizeof(blocks));
	for (int call = 0; call < CHURN_CALLS; call++) {
		void **block = &blocks[next_random(&random) % (unsigned int) block_count];
		unsigned int range = 32u << next_random(&random) % 9;
		*block = counted_call(&costs, udata, *block, *block != NULL ? 0 : 1 + next_random(&random) % range);
	}
	return costs.worst;
}

int main(int argc, char **argv) {
	int block_count = (int) strtol(argv[argc - 1], NULL, 10);

	CHECK(block_count > 0 && block_count <= MAX_BLOCKS);
	start_clock();
	printf("%lu ", worst_pool_hit(block_count));
	printf("%lu ", worst_built_case(block_count));
	printf("%lu\n", worst_in_churn(block_count));
	return 0;
}
