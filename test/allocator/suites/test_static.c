#include "duk_alloc_static.h"
#include "fixture.h"
#include "suites.h"

static int drain(void *udata, size_t size) {
	int count = 0;

	for (void *block; (block = duk_alloc_pool(udata, size)) != NULL; count++) {
		CHECK((uintptr_t) block % DUK_POOL_ALIGNMENT == 0);
		memset(block, 0xff, size);
	}
	CHECK(duk_alloc_pool_check(udata) == NULL);
	return count;
}

static void declared_blocks_are_exact_and_independent(void) {
	static DUK_POOL_BLOCKS(1, 1) one;
	static DUK_POOL_BLOCKS(7, 13) odd;
	static DUK_POOL_BLOCKS(3, 1500) packets[2];
	void *first = DUK_POOL_INIT_BLOCKS(&packets[0]);
	void *second = DUK_POOL_INIT_BLOCKS(&packets[1]);

	CHECK(drain(DUK_POOL_INIT_BLOCKS(&one), 1) == 1 && drain(DUK_POOL_INIT_BLOCKS(&odd), 13) == 7);
	CHECK(drain(first, 1500) == 3 && drain(second, 1500) == 3);
	CHECK(drain(DUK_POOL_INIT_BLOCKS(&odd), 1) == 7);
}

static void sizes_alone_split_the_region_evenly(void) {
	static const unsigned int sizes[] = {256, 15, 64};
	static const unsigned int bad_sizes[] = {0, 0xffffffffu, 8192};

	reset_fixture();
	CHECK(duk_alloc_pool_init_even(region, 6144, sizes, states, 3, &heap) == &heap);
	CHECK(states[0].size == 16 + GUARD && states[1].size == 64 + GUARD && states[2].size == 256 + GUARD);
	CHECK(GUARD != 0 || (states[0].count == 128 && states[1].count == 32 && states[2].count == 8));
	for (int i = 0; i < COUNT(bad_sizes); i++) {
		CHECK(duk_alloc_pool_init_even(region, 6144, &bad_sizes[i], states, 1, &heap) == NULL);
	}
	CHECK(duk_alloc_pool_init_even(region, 6144, sizes, states, 0, &heap) == NULL);
}

void test_static(void) {
	declared_blocks_are_exact_and_independent();
	sizes_alone_split_the_region_evenly();
}
