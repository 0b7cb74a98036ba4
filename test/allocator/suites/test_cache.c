#include "duk_alloc_pool_layout.h"
#include "duk_alloc_shared.h"

#include "fixture.h"
#include "suites.h"

#if HAS_CACHE

enum { BYTES = 4096, SIZE = 40 };

static char *blocks[DUK__CACHED_BLOCKS + 2];

static size_t cached_count(void) {
	CHECK(duk_alloc_pool_check(&heap) == NULL);
	return duk__pool_arena(&heap)->cache.count;
}

/* An arena that starts with `blocks`, side by side. */
static void *open_with_blocks(void) {
	void *udata = open_arena(BYTES);

	for (int i = 0; i < COUNT(blocks); i++) {
		blocks[i] = (char *) duk_alloc_pool(udata, SIZE);
	}
	return udata;
}

static void the_block_freed_last_is_served_first(void) {
	void *udata = open_with_blocks();
	size_t used_bytes = heap_stats().used_bytes;

	duk_free_pool(udata, blocks[1]);
	duk_free_pool(udata, blocks[2]);
	CHECK(cached_count() == 2 && heap_stats().used_bytes == used_bytes - 2 * SIZE);
	CHECK(duk_alloc_pool(udata, SIZE - 3) == blocks[2] && duk_alloc_pool(udata, SIZE) == blocks[1]);
	CHECK(cached_count() == 0 && heap_stats().used_bytes == used_bytes);
}

static void *open_with_full_cache(void) {
	void *udata = open_with_blocks();

	for (size_t i = 0; i < DUK__CACHED_BLOCKS; i++) {
		duk_free_pool(udata, blocks[i]);
	}
	CHECK(cached_count() == DUK__CACHED_BLOCKS);
	return udata;
}

static void nothing_above_the_blocks_placed_since_is_cached(void) {
	void *udata = open_with_blocks();

	free_and_merge(blocks[3]);
	CHECK(duk_alloc_pool(udata, SIZE) == blocks[3]);
	duk_free_pool(udata, blocks[5]);
	CHECK(cached_count() == 0);
	duk_free_pool(udata, blocks[3]);
	duk_free_pool(udata, blocks[1]);
	CHECK(cached_count() == 2);
}

static void *open_full_with_two_cached(void) {
	void *udata = open_with_blocks();

	while (duk_alloc_pool(udata, 8) != NULL) {
	}
	free_and_merge(blocks[9]);
	CHECK(duk_alloc_pool(udata, SIZE) == blocks[9]);
	duk_free_pool(udata, blocks[1]);
	duk_free_pool(udata, blocks[2]);
	CHECK(cached_count() == 2);
	return udata;
}

#if HAS_BOUNDED_CACHE
static void a_full_cache_drains_one_block_at_each_free(void) {
	void *udata = open_with_full_cache();

	duk_free_pool(udata, blocks[DUK__CACHED_BLOCKS]);
	for (size_t left = DUK__CACHED_BLOCKS - 1; left > 0; left--) {
		CHECK(cached_count() == left);
		duk_free_pool(udata, duk_alloc_pool(udata, 8));
	}
	CHECK(cached_count() == 0 && row_stats(0).free_count == 2);
	duk_free_pool(udata, duk_alloc_pool(udata, 8));
	CHECK(cached_count() == 1);
}

static void large_blocks_close_it_and_the_longest_block_goes_first(void) {
	for (size_t size = 255; size <= 256; size++) {
		void *udata = open_with_blocks();
		void *shorter = duk_alloc_pool(udata, SIZE / 2);

		duk_free_pool(udata, blocks[1]);
		duk_free_pool(udata, shorter);
		CHECK(duk_alloc_pool(udata, 0) == NULL);
		CHECK(duk_alloc_pool(udata, size) != NULL && cached_count() == 2);
		duk_free_pool(udata, blocks[5]);
		CHECK(cached_count() == (size == 256 ? 1 : 3) && duk_alloc_pool(udata, SIZE / 2) == shorter);
	}
}

static void each_refusal_merges_one_block(void) {
	void *udata = open_full_with_two_cached();

	for (size_t left = 2; left > 0; left--) {
		CHECK(cached_count() == left && duk_alloc_pool_largest_free(udata) == (2 - left) * SIZE);
		CHECK(duk_alloc_pool(udata, 2 * SIZE) == NULL);
	}
	CHECK(duk_alloc_pool(udata, 2 * SIZE) == blocks[1]);
	udata = open_full_with_two_cached();
	for (size_t left = 2; left > 0; left--) {
		CHECK(cached_count() == left && duk_realloc_pool(udata, blocks[0], 3 * SIZE) == NULL);
	}
	CHECK(duk_realloc_pool(udata, blocks[0], 3 * SIZE) == blocks[0]);
}

static void a_realloc_that_moves_merges_no_other_block(void) {
	void *udata = open_with_full_cache();

	CHECK(duk_realloc_pool(udata, blocks[DUK__CACHED_BLOCKS], 256) > (void *) blocks[DUK__CACHED_BLOCKS]);
	CHECK(cached_count() == DUK__CACHED_BLOCKS);
}

static void do_nothing(void *context) {
	(void) context;
}

static int count_wait(void *waits, const void *deadline) {
	(void) deadline;
	++*(int *) waits;
	return 0;
}

static void no_thread_waits_for_what_it_holds(void) {
	static const duk_pool_port port = {do_nothing, do_nothing, count_wait, do_nothing};
	duk_pool_shared shared;
	int waits = 0;

	CHECK(duk_alloc_shared_init(&shared, open_full_with_two_cached(), &port, &waits) != NULL);
	CHECK(duk_alloc_shared_wait(&shared, 2 * SIZE, NULL) == blocks[1] && waits == 0);
	CHECK(duk_alloc_shared_wait(&shared, 2 * SIZE, NULL) == NULL && waits == 1);
}

static void test_emptying(void) {
	a_full_cache_drains_one_block_at_each_free();
	large_blocks_close_it_and_the_longest_block_goes_first();
	each_refusal_merges_one_block();
	a_realloc_that_moves_merges_no_other_block();
	no_thread_waits_for_what_it_holds();
}
#else
static void a_full_cache_is_emptied(void) {
	duk_free_pool(open_with_full_cache(), blocks[DUK__CACHED_BLOCKS]);
	CHECK(cached_count() == 0 && row_stats(0).free_count == 2);
}

static void large_blocks_empty_it(void) {
	void *udata = open_with_blocks();

	duk_free_pool(udata, blocks[1]);
	CHECK(duk_realloc_pool(udata, blocks[8], 256) != NULL && cached_count() == 0);
	udata = open_with_blocks();
	duk_free_pool(udata, blocks[1]);
	CHECK(duk_alloc_pool(udata, 255) != NULL && cached_count() == 1);
	CHECK(duk_alloc_pool(udata, 256) != NULL && cached_count() == 0);
}

static void no_request_fails_for_what_it_holds(void) {
	CHECK(duk_alloc_pool(open_full_with_two_cached(), 2 * SIZE) == blocks[1]);
	CHECK(duk_realloc_pool(open_full_with_two_cached(), blocks[0], 3 * SIZE) == blocks[0]);
	CHECK(duk_alloc_pool_largest_free(open_full_with_two_cached()) == 2 * SIZE && cached_count() == 2);
}

/* In a full arena, `gaps` pairs of blocks are cached.  The last pair is the longest, in the same list. */
static size_t largest_with_gaps(size_t gaps) {
	enum { HALF = 8 * DUK_POOL_ALIGNMENT };
	void *udata = open_arena(BYTES);

	for (size_t i = 0; i < 3 * gaps; i++) {
		blocks[i] = (char *) duk_alloc_pool(udata, i == 3 * gaps - 2 ? HALF + 16 : HALF);
	}
	CHECK(duk_alloc_pool(udata, duk_alloc_pool_largest_free(udata)) != NULL);
	free_and_merge(blocks[3 * gaps - 1]);
	CHECK(duk_alloc_pool(udata, HALF) == blocks[3 * gaps - 1]);
	for (size_t i = 0; i < gaps; i++) {
		duk_free_pool(udata, blocks[3 * i]);
		duk_free_pool(udata, blocks[3 * i + 1]);
	}
	size_t largest = duk_alloc_pool_largest_free(udata);
	CHECK(cached_count() == 2 * gaps && duk_alloc_pool(udata, largest) != NULL);
	return largest - (size_t) 2 * HALF;
}

static void the_largest_request_is_one_that_a_search_will_find(void) {
	CHECK(largest_with_gaps(DUK__PROBES) == 16 && largest_with_gaps(DUK__PROBES + 1) == 0);
}

static void test_emptying(void) {
	a_full_cache_is_emptied();
	large_blocks_empty_it();
	no_request_fails_for_what_it_holds();
	the_largest_request_is_one_that_a_search_will_find();
}
#endif

static void realloc_trades_its_block_for_a_cached_one(void) {
	void *udata = open_with_blocks();
	char *small = (char *) duk_alloc_pool(udata, 16);

	duk_free_pool(udata, small);
	memcpy(blocks[4], "fifteen letters", 16);
	CHECK(duk_realloc_pool(udata, blocks[4], SIZE - 1) == blocks[4]);
	CHECK(duk_realloc_pool(udata, blocks[4], 16) == small && strcmp(small, "fifteen letters") == 0);
	CHECK(duk_realloc_pool(udata, small, SIZE) == blocks[4] && strcmp(blocks[4], "fifteen letters") == 0);
	CHECK(cached_count() == 1);
}

static void check_every_bit_matters(void *start, size_t bytes) {
	for (size_t bit = 0; bit < bytes * 8; bit++) {
		((unsigned char *) start)[bit / 8] ^= (unsigned char) (1u << bit % 8);
		CHECK(duk_alloc_pool_check(&heap) != NULL);
		((unsigned char *) start)[bit / 8] ^= (unsigned char) (1u << bit % 8);
	}
}

static void the_check_notices_damage(void) {
	void *udata = open_arena(BYTES);
	duk__cache *cache = &duk__pool_arena(&heap)->cache;

	/* No two of one length, since a link that named another live block of its length would be sound. */
	for (size_t i = 0; i < 3; i++) {
		blocks[i] = (char *) duk_alloc_pool(udata, SIZE + 8 * i);
	}
	duk_free_pool(udata, blocks[1]);
	duk_alloc_pool_release(udata);
	check_every_bit_matters((char *) cache + offsetof(duk__cache, count),
	                        sizeof(*cache) - offsetof(duk__cache, count));
	check_every_bit_matters(blocks[1], 4);
	cache->last_place = 1;
	CHECK(duk_alloc_pool_check(udata) != NULL);
}

#if defined(TEST_LARGE_REGION)
static void blocks_past_the_reach_of_its_links_are_not_cached(void) {
	enum { LARGE_BYTES = 1 << 20 };
	static const duk_pool_config table = {DUK_POOL_ARENA, 1, 0};
	char *memory = (char *) malloc(LARGE_BYTES);
	void *udata = duk_alloc_pool_init_uncompressed(memory, LARGE_BYTES, &table, states, 1, &heap);
	char *block = NULL;

	for (int i = 0; i < LARGE_BYTES * 3 / 4 / SIZE; i++) {
		block = (char *) duk_alloc_pool(udata, SIZE);
	}
	duk_free_pool(udata, block);
	CHECK(cached_count() == 0 && duk_alloc_pool(udata, SIZE) == block);
	duk_alloc_pool_release(udata);
	free(memory);
}
#else
#define blocks_past_the_reach_of_its_links_are_not_cached() ((void) 0)
#endif

void test_cache(void) {
	the_block_freed_last_is_served_first();
	nothing_above_the_blocks_placed_since_is_cached();
	test_emptying();
	realloc_trades_its_block_for_a_cached_one();
	the_check_notices_damage();
	blocks_past_the_reach_of_its_links_are_not_cached();
}
#else
void test_cache(void) {
}
#endif
