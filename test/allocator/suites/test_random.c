#include "fixture.h"
#include "shadow.h"
#include "suites.h"

enum { SEEDS = 48, CALLS = 2500, CALLS_PER_AUDIT = 250 };

/* Mostly small, as Duktape's are, and often at the lengths where the arena's marks change form. */
static size_t random_size(unsigned int *random) {
	static const unsigned int ranges[] = {8, 40, 40, 64, 64, 130, 300, 600, 5000};
	unsigned int range = ranges[next_random(random) % COUNT(ranges)];
	return next_random(random) % range + 1;
}

static int random_table(duk_pool_config *table, unsigned int seed, unsigned int *random) {
	int rows = seed == 4 ? MAX_ROWS - 1 : (int) (next_random(random) % 24);
	unsigned int step = 4;
	unsigned int size = 8;

#if defined(DUK_ALLOC_POOL_ALIGN)
	step = DUK_ALLOC_POOL_ALIGN;
#endif
	for (int i = 0; i < rows; i++) {
		/* Some tables are unsorted, and some rows are empty or have equal sizes. */
		table[i].size = seed % 5 == 0 ? 8 + next_random(random) % 64 * step : size;
		table[i].a = next_random(random) % 4 * 100;
		table[i].b = next_random(random) % 2 * 40;
		size += next_random(random) % (rows > 24 ? 2 : 2 + size / 8) * step;
	}
#if defined(DUK_ALLOC_POOL_ARENA)
	if (seed % 3 != 0) {
		duk_pool_config arena = {DUK_POOL_ARENA, 1 + next_random(random) % 4000, 512};
		rows = seed % 6 == 1 ? 0 : rows;
		table[rows++] = arena;
	}
#endif
	if (rows == 0) {
		duk_pool_config single = {64, 1, 0};
		table[rows++] = single;
	}
	return rows;
}

static void run_seed(unsigned int seed) {
	static duk_pool_config table[MAX_ROWS];
	unsigned int random = seed * 2654435761u;
	int rows = random_table(table, seed, &random);
	size_t bytes = (rows > 25 ? 100000 : 3000) + next_random(&random) % (seed % 4 == 0 ? 150000 : 30000);
	char *start = region + seed % 8;

	reset_fixture();
	CHECK(duk_alloc_pool_init(start, bytes, table, states, rows, &heap) == &heap);
	shadow_begin(start, bytes);
	for (int call = 1; call <= CALLS; call++) {
		/* Phases that fill the heap alternate with phases that drain it. */
		int frees = next_random(&random) % 8 < (call / 500 % 2 == 0 ? 2u : 5u);
		unsigned int slot = next_random(&random);
		size_t size = frees ? 0 : random_size(&random);
		shadow_call(slot, size, next_random(&random));
		if (call % CALLS_PER_AUDIT == 0) {
			shadow_audit();
		}
	}
	shadow_end();
}

void test_random(void) {
	for (unsigned int seed = 1; seed <= SEEDS; seed++) {
		run_seed(seed);
	}
}
