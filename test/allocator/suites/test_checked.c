/* Memory checkers would stop these bugs before the checked build sees them. */
#include "problems.h"
#include "suites.h"

#if defined(DUK_ALLOC_POOL_CHECKED) && !defined(TEST_MEMORY_CHECKER)
enum { BYTES = 4096, BLOCKS = 5 };

static problem_log problems;
static char *blocks[BLOCKS];
static char snapshot[BYTES];
static duk_pool_state state_snapshot;

/* Neighbouring blocks of `size` bytes, in a pool or in the arena. */
static void set_up(unsigned int row_size, size_t size) {
	duk_pool_config table = {row_size, 1, 0};

	open_heap(&table, 1, BYTES);
	listen(&problems);
	for (int i = 0; i < BLOCKS; i++) {
		blocks[i] = (char *) duk_alloc_pool(&heap, size);
		memset(blocks[i], 'x', size);
	}
}

static void remember(void) {
	memcpy(snapshot, region, BYTES);
	state_snapshot = states[0];
}

static int refused(duk_pool_cause cause) {
	return heard_once(&problems, cause) && memcmp(snapshot, region, BYTES) == 0 &&
	       state_snapshot.first == states[0].first && state_snapshot.used_count == states[0].used_count;
}

static void check_bad_pointer(void *ptr, duk_pool_cause cause) {
	remember();
	duk_free_pool(&heap, ptr);
	CHECK(refused(cause) && problems.last.ptr == ptr);
	CHECK(duk_realloc_pool(&heap, ptr, 8) == NULL && refused(cause));
}

static void catches_bad_pointers(unsigned int row_size, size_t size) {
	set_up(row_size, size);
	check_bad_pointer(snapshot, DUK_POOL_FOREIGN_POINTER);
	check_bad_pointer(region + BYTES, DUK_POOL_FOREIGN_POINTER);
	for (size_t offset = 1; offset < size; offset++) {
		check_bad_pointer(blocks[1] + offset, DUK_POOL_INTERIOR_POINTER);
	}
	for (int i = 1; i < BLOCKS; i++) {
		duk_free_pool(&heap, blocks[i]);
		check_bad_pointer(blocks[i], DUK_POOL_DOUBLE_FREE);
	}
	CHECK(duk_alloc_pool_check(&heap) == NULL && heap.fault_count > 0);
}

static void catches_overruns(unsigned int row_size, size_t size) {
	for (size_t past = 0; past < GUARD; past++) {
		set_up(row_size, size);
		blocks[1][size + past] ^= 0x41;
		check_bad_pointer(blocks[1], DUK_POOL_OVERRUN);
		CHECK(strcmp(duk_alloc_pool_check(&heap), "overrun") == 0);
	}
}

static void catches_writes_after_free(unsigned int row_size, size_t size) {
	for (size_t offset = 0; offset < size; offset++) {
		set_up(row_size, size);
		duk_free_pool(&heap, blocks[1]);
		blocks[1][offset] ^= 0x10;
		CHECK(duk_alloc_pool_check(&heap) != NULL);
		remember();
		CHECK(duk_alloc_pool(&heap, size) == NULL && refused(DUK_POOL_WRITE_AFTER_FREE));
		CHECK(problems.last.ptr == blocks[1]);
	}
}

static void catches_all(unsigned int row_size, size_t size) {
	catches_bad_pointers(row_size, size);
	catches_overruns(row_size, size);
	catches_writes_after_free(row_size, size);
}

#if defined(DUK_ALLOC_POOL_ARENA)
static void will_not_merge_with_a_damaged_neighbour(void) {
	for (int neighbour = 0; neighbour <= 2; neighbour += 2) {
		set_up(DUK_POOL_ARENA, 40);
		duk_free_pool(&heap, blocks[1]);
		memset(blocks[1], 0x7f, 8);
		remember();
		duk_free_pool(&heap, blocks[neighbour]);
		CHECK(refused(DUK_POOL_WRITE_AFTER_FREE));
	}
}
#endif
#endif

void test_checked(void) {
#if defined(DUK_ALLOC_POOL_CHECKED) && !defined(TEST_MEMORY_CHECKER)
	catches_all(32, 32);
	catches_all(32, 21);
#if defined(DUK_ALLOC_POOL_ARENA)
	catches_all(DUK_POOL_ARENA, 21);
	catches_all(DUK_POOL_ARENA, 600);
	will_not_merge_with_a_damaged_neighbour();
#endif
#endif
}
