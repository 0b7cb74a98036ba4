/* What callers of Duktape's own pool rely on. */
#include "duk_alloc_words.h"
#include "fixture.h"
#include "suites.h"

static void *open_two_of_each(void) {
	static const duk_pool_config table[] = {{16, 0, 32}, {32, 0, 64}, {64, 0, 128}};
	return OPEN_HEAP(table, 2 * (16 + 32 + 64 + 3 * GUARD));
}

static void zero_sizes_and_null_do_nothing(void) {
	void *udata = open_two_of_each();

	CHECK(duk_alloc_pool(udata, 0) == NULL && duk_realloc_pool(udata, NULL, 0) == NULL);
	CHECK(duk_alloc_pool_zeroed(udata, 0, 8) == NULL && duk_alloc_pool_zeroed(udata, 8, 0) == NULL);
	duk_free_pool(udata, NULL);
	CHECK(duk_alloc_pool_usable_size(udata, NULL) == 0 && heap_stats().used_bytes == 0);
}

static void huge_requests_fail(void) {
	void *udata = open_two_of_each();
	void *block = duk_alloc_pool(udata, 8);

	for (size_t less = 0; less < 16; less++) {
		CHECK(duk_alloc_pool(udata, SIZE_MAX - less) == NULL);
		CHECK(duk_realloc_pool(udata, block, SIZE_MAX - less) == NULL);
	}
	CHECK(duk_alloc_pool_zeroed(udata, SIZE_MAX / 2 + 5, 2) == NULL);
	CHECK(row_stats(0).used_count == 1);
}

static void borrows_in_table_order(void) {
	void *udata = open_two_of_each();

	for (int i = 0; i < 6; i++) {
		CHECK(row_of(duk_alloc_pool(udata, 16)) == i / 2);
	}
	CHECK(duk_alloc_pool(udata, 1) == NULL && duk_alloc_pool_largest_free(udata) == 0);
}

static void takes_the_first_row_of_an_unsorted_table(void) {
	static const duk_pool_config table[] = {{16, 0, 16}, {520, 0, 520}, {256, 0, 256}, {512, 0, 512}};
	void *udata = OPEN_HEAP(table, 16 + 520 + 256 + 512 + 4 * GUARD);

	CHECK(row_of(duk_alloc_pool(udata, 500)) == 1);
	CHECK(row_of(duk_alloc_pool(udata, 500)) == 3);
	CHECK(duk_alloc_pool(udata, 500) == NULL);
}

static void a_shrink_moves_down_if_it_can(void) {
	void *udata = open_two_of_each();
	char *block = (char *) duk_alloc_pool(udata, 60);

	memcpy(block, "contents", 9);
	CHECK(duk_alloc_pool(udata, 16) != NULL && duk_alloc_pool(udata, 16) != NULL);
	block = (char *) duk_realloc_pool(udata, block, 9);
	CHECK(row_of(block) == 1 && strcmp(block, "contents") == 0);
#if !defined(DUK_ALLOC_POOL_CHECKED)
	CHECK(duk_realloc_pool(udata, block, 10) == block && duk_realloc_pool(udata, block, 32) == block);
#endif
}

/* Memory checkers rightly object to reading a free block. */
#if !defined(TEST_MEMORY_CHECKER)
static void the_free_list_is_plain(void) {
	void *udata = open_two_of_each();
	int count = 0;

	duk_free_pool(udata, duk_alloc_pool(udata, 20));
	for (const duk_pool_free *block = states[1].first; block != NULL; block = block->next) {
		count++;
	}
	CHECK(count == 2);
}
#else
#define the_free_list_is_plain() ((void) 0)
#endif

static void keeps_statistics(void) {
	void *udata = open_two_of_each();
	void *first = duk_alloc_pool(udata, 20);
	void *second = duk_alloc_pool(udata, 24);

	duk_free_pool(udata, second);
	duk_pool_stats stats = row_stats(1);
	CHECK(stats.used_count == 1 && stats.used_bytes == 32 + GUARD);
	CHECK(stats.free_count == 1 && stats.free_bytes == 32 + GUARD);
#if defined(DUK_ALLOC_POOL_TRACK_WASTE)
	CHECK(stats.waste_bytes == 12 + GUARD);
#else
	CHECK(stats.waste_bytes == 0);
#endif
#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
	CHECK(stats.hwm_used_count == 2 && states[1].hwm_used_count == 2);
	CHECK(heap_stats().hwm_used_bytes == 2 * (32 + GUARD));
	CHECK(heap_stats().hwm_waste_bytes == (stats.waste_bytes == 0 ? 0 : 20 + 2 * GUARD));
	duk_alloc_pool_reset_peak(udata);
	CHECK(row_stats(1).hwm_used_count == 1 && heap.hwm_used_bytes == 32 + GUARD);
	CHECK(heap.hwm_waste_bytes == stats.waste_bytes);
#else
	CHECK(stats.hwm_used_count == 0 && heap_stats().hwm_used_bytes == 0);
#endif
	duk_free_pool(udata, first);
	CHECK(heap_stats().used_bytes == 0 && heap_stats().waste_bytes == 0);
}

#if defined(DUK_ALLOC_POOL_TRACK_WASTE) && defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
static void the_waste_that_is_kept_is_that_at_the_peak_of_use(void) {
	void *udata = open_two_of_each();

	duk_free_pool(udata, duk_alloc_pool(udata, 36));
	CHECK(heap_stats().hwm_waste_bytes == 28 + GUARD);
	CHECK(duk_alloc_pool(udata, 64) != NULL && duk_alloc_pool(udata, 60) != NULL);
	CHECK(heap_stats().hwm_waste_bytes == 4 + 2 * GUARD);
}
#else
#define the_waste_that_is_kept_is_that_at_the_peak_of_use() ((void) 0)
#endif

#if defined(DUK_ALLOC_POOL_TRACK_WASTE) && !defined(DUK_ALLOC_POOL_CHECKED)
static void data_that_looks_like_a_slack_word_survives_growth(void) {
	void *udata = open_two_of_each();
	char *block = (char *) duk_alloc_pool(udata, 8);
	uint32_t word = duk__load(block + 12);

	CHECK(duk_alloc_pool_usable_size(udata, block) == 8 && duk_realloc_pool(udata, block, 16) == block);
	memcpy(block + 12, &word, 4);
	block = (char *) duk_realloc_pool(udata, block, 32);
	CHECK(memcmp(block + 12, &word, 4) == 0 && heap_stats().waste_bytes == 0);
}
#else
#define data_that_looks_like_a_slack_word_survives_growth() ((void) 0)
#endif

/* Past row 255 the maps give way to the search. */
static void finds_rows_in_a_very_long_table(void) {
	static duk_pool_config table[MAX_ROWS];
	size_t bytes = 0;

	for (int i = 0; i < MAX_ROWS; i++) {
		table[i].size = table[i].b = i < 260 ? 8 : (unsigned int) (i - 258) * 8;
		bytes += table[i].size + GUARD;
	}
	void *udata = OPEN_HEAP(table, bytes);
	for (int i = 260; i < MAX_ROWS; i++) {
		void *block = duk_alloc_pool(udata, table[i].size);
		CHECK(row_of(block) == i);
		duk_free_pool(udata, block);
		CHECK(row_stats(i).free_count == 1);
	}
}

void test_pools(void) {
	zero_sizes_and_null_do_nothing();
	huge_requests_fail();
	borrows_in_table_order();
	takes_the_first_row_of_an_unsorted_table();
	a_shrink_moves_down_if_it_can();
	the_free_list_is_plain();
	keeps_statistics();
	the_waste_that_is_kept_is_that_at_the_peak_of_use();
	data_that_looks_like_a_slack_word_survives_growth();
	finds_rows_in_a_very_long_table();
}
