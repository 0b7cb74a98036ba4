#include "fixture.h"

#include "duk_alloc_pool_layout.h"

static char storage[REGION_BYTES] __attribute__((aligned(8)));
char *const region = storage;
duk_pool_state states[MAX_ROWS];
duk_pool_global heap;

void reset_fixture(void) {
	/* Init is what opens a region to memory checkers, even if a test left the heap corrupt. */
	static const duk_pool_config nothing = {0x10000000, 0, 0};

	CHECK(duk_alloc_pool_init_uncompressed(region, REGION_BYTES, &nothing, states, 1, &heap) != NULL);
	duk_alloc_pool_release(&heap);
	memset(region, 0xa5, REGION_BYTES);
	memset(states, 0xa5, sizeof(states));
	memset(&heap, 0xa5, sizeof(heap));
}

void *open_heap(const duk_pool_config *table, int rows, size_t bytes) {
	reset_fixture();
	CHECK(duk_alloc_pool_init_error(region, bytes, table, rows) == NULL);
	CHECK(duk_alloc_pool_init(region, bytes, table, states, rows, &heap) == &heap);
	CHECK(duk_alloc_pool_check(&heap) == NULL);
	return &heap;
}

void *open_arena(size_t bytes) {
	static const duk_pool_config arena = {DUK_POOL_ARENA, 1, 0};
	return open_heap(&arena, 1, bytes);
}

int row_of(const void *block) {
	int row = 0;

	CHECK(block != NULL);
	while ((const char *) block >= states[row].alloc_end) {
		row++;
	}
	return row;
}

duk_pool_stats row_stats(int row) {
	duk_pool_stats stats;

	memset(&stats, 0xa5, sizeof(stats));
	duk_alloc_pool_get_pool_stats(&states[row], &stats);
	return stats;
}

duk_pool_global_stats heap_stats(void) {
	duk_pool_global_stats stats;

	memset(&stats, 0xa5, sizeof(stats));
	duk_alloc_pool_get_global_stats(&heap, &stats);
	return stats;
}

void empty_cache(void) {
#if HAS_CACHE
	for (size_t i = 0; i < DUK__CACHED_BLOCKS && heap.duk__has_arena; i++) {
		duk__arena_drain(duk__pool_arena(&heap));
	}
#endif
}

void free_and_merge(void *block) {
	duk_free_pool(&heap, block);
	empty_cache();
}
