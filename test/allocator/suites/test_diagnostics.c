#include "problems.h"
#include "suites.h"

#if defined(DUK_ALLOC_POOL_DIAGNOSTICS)
static problem_log problems;

static void names_failures_of_pools(void) {
	static const duk_pool_config table[] = {{16, 0, 32}, {64, 0, 64}, {128, 0, 0}};
	void *udata = OPEN_HEAP(table, 96 + 3 * GUARD);

	CHECK(heap.user == NULL && duk_alloc_pool(udata, 65) == NULL && heap.failure_count == 1);
	listen(&problems);
	CHECK(duk_alloc_pool(udata, 0) == NULL && duk_realloc_pool(udata, NULL, 0) == NULL);
	CHECK(duk_realloc_pool(udata, duk_alloc_pool(udata, 8), 0) == NULL && problems.count == 0);

	CHECK(duk_alloc_pool(udata, 65) == NULL && heard_once(&problems, DUK_POOL_TOO_LARGE));
	CHECK(problems.last.size == 65 && problems.last.largest_free == 64);
	void *small = duk_alloc_pool(udata, 8);
	CHECK(duk_alloc_pool(udata, 64) != NULL);
	CHECK(duk_realloc_pool(udata, small, 40) == NULL && heard_once(&problems, DUK_POOL_EXHAUSTED));
	CHECK(problems.last.size == 40 && problems.last.largest_free == 16);
	CHECK(heap.failure_count == 3 && heap.borrow_count == 0);
	CHECK(strcmp(duk_alloc_pool_cause_text(problems.last.cause), "pools exhausted") == 0);
}

static void counts_borrows(void) {
	static const duk_pool_config table[] = {{16, 0, 16}, {64, 0, 128}};
	void *udata = OPEN_HEAP(table, 144 + 3 * GUARD);

	for (unsigned long i = 0; i < 3; i++) {
		CHECK(duk_alloc_pool(udata, 16) != NULL && heap.borrow_count == i);
	}
}

#if defined(DUK_ALLOC_POOL_ARENA)
static void tells_a_fragmented_arena_from_a_full_one(void) {
	void *udata = open_arena(2048);
	void *blocks[64];
	int count = 0;

	while ((blocks[count] = duk_alloc_pool(udata, 48)) != NULL) {
		count++;
	}
	listen(&problems);
	CHECK(duk_alloc_pool(udata, 200) == NULL && heard_once(&problems, DUK_POOL_EXHAUSTED));
	for (int i = 0; i < count - 1; i += 2) {
		duk_free_pool(udata, blocks[i]);
	}
	CHECK(duk_alloc_pool(udata, 200) == NULL && heard_once(&problems, DUK_POOL_FRAGMENTED));
	CHECK(problems.last.largest_free == 48);
	CHECK(duk_alloc_pool(udata, 2048) == NULL && heard_once(&problems, DUK_POOL_TOO_LARGE));
}
#endif
#endif

void test_diagnostics(void) {
#if defined(DUK_ALLOC_POOL_DIAGNOSTICS)
	names_failures_of_pools();
	counts_borrows();
#if defined(DUK_ALLOC_POOL_ARENA)
	tells_a_fragmented_arena_from_a_full_one();
#endif
#endif
}
