#include "fixture.h"
#include "suites.h"

#if defined(DUK_ALLOC_POOL_ARENA)

static void a_buffer_alone_is_enough(void) {
	for (size_t skew = 0; skew < 8; skew++) {
		reset_fixture();
		void *udata = duk_alloc_pool_init_buffer(region + skew, 1024);
		size_t largest = duk_alloc_pool_largest_free(udata);
		char *block = (char *) duk_alloc_pool(udata, largest);
		CHECK(largest > 512 && block != NULL && block + largest <= region + skew + 1024);
		memset(block, 0xff, largest);
		CHECK(duk_alloc_pool(udata, 1) == NULL && duk_alloc_pool_check(udata) == NULL);
		CHECK((unsigned char) region[skew + 1024] == 0xa5);
		duk_alloc_pool_release(udata);
	}
	CHECK(duk_alloc_pool_init_buffer(NULL, 1024) == NULL);
	CHECK(duk_alloc_pool_init_buffer(region, 8) == NULL && duk_alloc_pool_init_buffer(region, 200) == NULL);
}

static void blocks_have_no_header_and_merge_at_once(void) {
	void *udata = open_arena(4096);
	char *blocks[5];

	for (int i = 0; i < COUNT(blocks); i++) {
		blocks[i] = (char *) duk_alloc_pool(udata, 40);
		CHECK(i == 0 || blocks[i] == blocks[i - 1] + 40 + GUARD);
	}
	duk_free_pool(udata, blocks[1]);
	duk_free_pool(udata, blocks[3]);
	CHECK(row_stats(0).free_count == 3);
	free_and_merge(blocks[2]);
	CHECK(row_stats(0).free_count == 2 && row_stats(0).used_count == 2);
	CHECK(duk_alloc_pool(udata, 120 + 2 * GUARD) == blocks[1]);
}

static void every_length_survives_at_every_phase_of_the_marks(void) {
	void *udata = open_arena(4096);

	for (size_t phase = 2; phase < 10; phase++) {
		void *before = duk_alloc_pool(udata, phase * DUK_POOL_ALIGNMENT);
		for (size_t size = 1; size < (size_t) 80 * DUK_POOL_ALIGNMENT; size += 3) {
			void *block = duk_alloc_pool(udata, size);
			size_t usable = duk_alloc_pool_usable_size(udata, block);
			CHECK(usable >= size && usable < size + (size_t) 2 * DUK_POOL_ALIGNMENT);
			CHECK(duk_alloc_pool_check(udata) == NULL);
			duk_free_pool(udata, block);
		}
		duk_free_pool(udata, before);
	}
	CHECK(duk_alloc_pool(udata, SIZE_MAX) == NULL && duk_alloc_pool(udata, 0) == NULL);
	CHECK(duk_realloc_pool(udata, duk_alloc_pool(udata, 8), SIZE_MAX) == NULL);
}

static void serves_own_pool_then_arena_then_a_larger_pool(void) {
	static const duk_pool_config table[] = {{16, 0, 16}, {64, 0, 64}, {DUK_POOL_ARENA, 1, 0}};
	void *udata = OPEN_HEAP(table, 1024);

	CHECK(row_of(duk_alloc_pool(udata, 16)) == 0);
	CHECK(row_of(duk_alloc_pool(udata, 16)) == 2);
	CHECK(row_of(duk_alloc_pool(udata, duk_alloc_pool_largest_free(udata))) == 2);
	CHECK(row_of(duk_alloc_pool(udata, 16)) == 1);
}

#if !defined(DUK_ALLOC_POOL_CHECKED)
static void realloc_grows_into_either_neighbour(void) {
	void *udata = open_arena(1024);
	char *before = (char *) duk_alloc_pool(udata, 64);
	char *block = (char *) duk_alloc_pool(udata, 64);
	char *after = (char *) duk_alloc_pool(udata, 64);

	CHECK(duk_alloc_pool(udata, duk_alloc_pool_largest_free(udata)) != NULL);
	memcpy(block, "contents", 9);
	duk_free_pool(udata, before);
	free_and_merge(after);
	CHECK(duk_realloc_pool(udata, block, 96) == block);
	CHECK(duk_realloc_pool(udata, block, 200) == NULL);
	CHECK(duk_realloc_pool(udata, block, 192) == before && strcmp(before, "contents") == 0);
	CHECK(duk_realloc_pool(udata, before, 16) == before && duk_alloc_pool_largest_free(udata) == 176);
}
#else
#define realloc_grows_into_either_neighbour() ((void) 0)
#endif

#if defined(DUK_ALLOC_POOL_BY_ADDRESS)
static void small_blocks_take_the_lowest_gap(void) {
	static const size_t sizes[] = {8, 48, 8, 48, 8, 16, 8};
	void *udata = open_arena(4096);
	void *blocks[COUNT(sizes)];

	for (int i = 0; i < COUNT(sizes); i++) {
		blocks[i] = duk_alloc_pool(udata, sizes[i]);
	}
	/* The lowest is neither the oldest nor the best fit. */
	for (int i = 5; i > 0; i -= 2) {
		free_and_merge(blocks[i]);
	}
	CHECK(duk_alloc_pool(udata, 16) == blocks[1] && duk_alloc_pool(udata, 48) == blocks[3]);
}

static void a_large_copy_keeps_away_from_its_original(void) {
	void *udata = open_arena(4096);
	char *small = (char *) duk_alloc_pool(udata, 16);
	size_t room = duk_alloc_pool_largest_free(udata);
	char *original = (char *) duk_alloc_pool(udata, 1024);
	char *copy = (char *) duk_alloc_pool(udata, 1200);

	CHECK(original == small + 16 + GUARD + room - 1024 && copy == small + 16 + GUARD);
	duk_free_pool(udata, original);
	CHECK(row_stats(0).free_count == 1);
}

static void a_string_grows_in_three_times_its_length(void) {
	void *udata = open_arena(4096);
	size_t room = duk_alloc_pool_largest_free(udata);
	void *string = duk_alloc_pool(udata, 512);

	for (size_t size = 544; 3 * (size + GUARD) <= room; size += 32) {
		void *buffer = duk_alloc_pool(udata, size);
		void *longer = duk_alloc_pool(udata, size);
		CHECK(buffer != NULL && longer != NULL);
		duk_free_pool(udata, buffer);
		duk_free_pool(udata, string);
		string = longer;
	}
}
#else
#define a_string_grows_in_three_times_its_length() ((void) 0)
#define small_blocks_take_the_lowest_gap() ((void) 0)
#define a_large_copy_keeps_away_from_its_original() ((void) 0)
#endif

#if defined(TEST_LARGE_REGION)
static void fills_64_mib(void) {
	enum { BYTES = 64 << 20, SMALL_BLOCKS = 300000 };
	static void *small[SMALL_BLOCKS];
	static const duk_pool_config table = {DUK_POOL_ARENA, 1, 0};
	char *memory = (char *) malloc(BYTES);
	void *udata = duk_alloc_pool_init_uncompressed(memory, BYTES, &table, states, 1, &heap);
	size_t all = duk_alloc_pool_largest_free(udata);
	void *large = duk_alloc_pool(udata, 40 << 20);

	CHECK(all > (size_t) BYTES / 100 * 96 && large != NULL);
	for (int i = 0; i < SMALL_BLOCKS; i++) {
		small[i] = duk_alloc_pool(udata, 24);
		CHECK(small[i] != NULL);
	}
	duk_free_pool(udata, large);
#if defined(DUK_ALLOC_POOL_BY_ADDRESS)
	/* It lay at the far end, and has joined the rest. */
	CHECK(duk_alloc_pool_largest_free(udata) == all - (size_t) SMALL_BLOCKS * 24);
	large = (char *) small[0] + all - (30 << 20);
#else
	CHECK(duk_alloc_pool_largest_free(udata) == 40 << 20);
#endif
	free_and_merge(duk_alloc_pool(udata, 100));
	CHECK(duk_alloc_pool(udata, 30 << 20) == large && duk_alloc_pool_check(udata) == NULL);
	duk_free_pool(udata, large);
	for (int i = 0; i < SMALL_BLOCKS; i++) {
		duk_free_pool(udata, small[(size_t) i * 7 % SMALL_BLOCKS]);
	}
	empty_cache();
	CHECK(duk_alloc_pool_largest_free(udata) == all && row_stats(0).free_count == 1);
	duk_alloc_pool_release(udata);
	free(memory);
}
#else
#define fills_64_mib() ((void) 0)
#endif

void test_arena(void) {
	a_buffer_alone_is_enough();
	blocks_have_no_header_and_merge_at_once();
	every_length_survives_at_every_phase_of_the_marks();
	serves_own_pool_then_arena_then_a_larger_pool();
	realloc_grows_into_either_neighbour();
	small_blocks_take_the_lowest_gap();
	a_large_copy_keeps_away_from_its_original();
	a_string_grows_in_three_times_its_length();
	fills_64_mib();
}
#else
void test_arena(void) {
}
#endif
