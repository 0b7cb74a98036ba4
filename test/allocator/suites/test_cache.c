#include "duk_alloc_pool_layout.h"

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

static void a_full_cache_is_emptied(void) {
	void *udata = open_with_blocks();

	for (size_t i = 0; i < DUK__CACHED_BLOCKS; i++) {
		duk_free_pool(udata, blocks[i]);
	}
	CHECK(cached_count() == DUK__CACHED_BLOCKS);
	duk_free_pool(udata, blocks[DUK__CACHED_BLOCKS]);
	CHECK(cached_count() == 0 && row_stats(0).free_count == 2);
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

static void large_blocks_empty_it(void) {
	void *udata = open_with_blocks();

	duk_free_pool(udata, blocks[1]);
	CHECK(duk_realloc_pool(udata, blocks[8], 256) != NULL && cached_count() == 0);
	udata = open_with_blocks();
	duk_free_pool(udata, blocks[1]);
	CHECK(duk_alloc_pool(udata, 255) != NULL && cached_count() == 1);
	CHECK(duk_alloc_pool(udata, 256) != NULL && cached_count() == 0);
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

static void no_request_fails_for_what_it_holds(void) {
	CHECK(duk_alloc_pool(open_full_with_two_cached(), 2 * SIZE) == blocks[1]);
	CHECK(duk_realloc_pool(open_full_with_two_cached(), blocks[0], 3 * SIZE) == blocks[0]);
	CHECK(duk_alloc_pool_largest_free(open_full_with_two_cached()) == 2 * SIZE);
}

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
	cache->last_place = 0;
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
	a_full_cache_is_emptied();
	nothing_above_the_blocks_placed_since_is_cached();
	large_blocks_empty_it();
	no_request_fails_for_what_it_holds();
	realloc_trades_its_block_for_a_cached_one();
	the_check_notices_damage();
	blocks_past_the_reach_of_its_links_are_not_cached();
}
#else
void test_cache(void) {
}
#endif
