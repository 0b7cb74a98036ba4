#include <limits.h>

#include "fixture.h"
#include "suites.h"

static void check_refused(char *start, size_t bytes, const duk_pool_config *table, int rows,
                          const char *reason) {
	reset_fixture();
	CHECK(duk_alloc_pool_init(start, bytes, table, states, rows, &heap) == NULL);
	const char *error = duk_alloc_pool_init_error(start, bytes, table, rows);
	CHECK(error != NULL && strncmp(error, reason, strlen(reason)) == 0);
	for (size_t i = 0; i < 8192; i++) {
		CHECK((unsigned char) region[i] == 0xa5);
	}
}

static void check_row_refused(unsigned int size, unsigned int b, const char *reason) {
	duk_pool_config table[] = {{16, 1, 0}, {size, 1, b}, {32, 1, 0}};
	check_refused(region, 4096, table, COUNT(table), reason);
}

static void refuses_bad_arguments_and_writes_nothing(void) {
	static const duk_pool_config table[] = {{16, 1, 0}};

	check_refused(region, 4096, table, 0, "no rows");
	check_refused(region, 4096, table, -1, "no rows");
	check_refused(region, 4096, NULL, 1, "no rows");
	check_refused(NULL, 4096, table, 1, "no region");
	check_refused(region, 0, table, 1, "base need larger than the region");
	check_refused(region + 1, 2, table, 1, "base need larger than the region");
	check_refused(region, SIZE_MAX, table, 1, "region ");
	CHECK(duk_alloc_pool_init(region, 4096, table, NULL, 1, &heap) == NULL);
	CHECK(duk_alloc_pool_init(region, 4096, table, states, 1, NULL) == NULL);
	CHECK(duk_alloc_pool_init_uncompressed(region, SIZE_MAX, table, states, 1, &heap) == NULL);
}

static void refuses_bad_rows(void) {
	check_row_refused(1, 0, "bad block size");
	check_row_refused(18, 0, "bad block size");
	check_row_refused(UINT_MAX - 7, 0, "bad block size");
	check_row_refused(24, 4200, "base need larger than the region");
	check_row_refused(24, UINT_MAX, "base need larger than the region");
	if (sizeof(void *) > 4) {
		check_row_refused(4, 0, "bad block size");
	}
#if defined(DUK_ALLOC_POOL_ALIGN) && DUK_ALLOC_POOL_ALIGN == 8
	check_row_refused(20, 0, "bad block size");
#endif
#if defined(DUK_ALLOC_POOL_ARENA)
	static const duk_pool_config crowded[] = {{64, 0, 64}, {DUK_POOL_ARENA, 1, 0}};
	check_row_refused(DUK_POOL_ARENA, 0, "arena not the last row");
	check_refused(region, 160, crowded, COUNT(crowded), "arena too small");
#else
	check_row_refused(DUK_POOL_ARENA, 0, "arena not compiled in");
#endif
}

static void aligns_a_misaligned_region_up(void) {
	static const duk_pool_config table[] = {{16, 1, 0}};

	for (size_t skew = 1; skew < DUK_POOL_ALIGNMENT; skew++) {
		reset_fixture();
		CHECK(duk_alloc_pool_init(region + skew, 10 * (16 + GUARD), table, states, 1, &heap) == &heap);
		CHECK(states[0].count == 9);
		CHECK(duk_alloc_pool(&heap, 1) == region + DUK_POOL_ALIGNMENT);
	}
}

static void huge_factors_do_not_overflow(void) {
	static const duk_pool_config table[] = {{16, UINT_MAX, 0}, {16, UINT_MAX, 0}, {0x40000000, UINT_MAX, 0}};

	OPEN_HEAP(table, 1000 * (16 + GUARD));
	CHECK(states[0].count == 500 && states[1].count == 500 && states[2].count == 0);
}

static void hands_out_leftovers_from_the_last_row(void) {
	static const duk_pool_config table[] = {{8, 0, 16}, {64, 0, 64}};

	OPEN_HEAP(table, 3 * (64 + GUARD) + 3 * (8 + GUARD));
	CHECK(states[0].count == 3 && states[1].count == 3);
	CHECK(states[0].alloc_end == region + 3 * (8 + GUARD));
}

static void works_over_a_used_heap(void) {
	static const duk_pool_config table[] = {{32, 1, 0}};
	void *udata = OPEN_HEAP(table, 1000);
	size_t free_bytes = heap_stats().free_bytes;

	CHECK(duk_alloc_pool(udata, 5) != NULL);
	CHECK(duk_alloc_pool_init(region, 1000, table, states, 1, &heap) == udata);
	CHECK(heap_stats().free_bytes == free_bytes);
	/* The last heap's note of slack is still in this block. */
	CHECK(duk_alloc_pool_usable_size(udata, duk_alloc_pool(udata, 32)) == 32);
	CHECK(heap_stats().waste_bytes == GUARD);
}

void test_init(void) {
	refuses_bad_arguments_and_writes_nothing();
	refuses_bad_rows();
	aligns_a_misaligned_region_up();
	huge_factors_do_not_overflow();
	hands_out_leftovers_from_the_last_row();
	works_over_a_used_heap();
}
