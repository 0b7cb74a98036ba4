/* threads SCRIPT_TEXT: the locking wrapper on the POSIX port.  The script must evaluate to 4950. */
#include <sched.h>
#include <time.h>

#include "check.h"
#include "duk_alloc_inspect.h"
#include "duk_alloc_posix.h"

enum { THREADS = 8, HEAPS = 2, ROUNDS = 4000, HELD = 8 };

static char region[600000] __attribute__((aligned(8)));
static duk_pool_state states[3];
static duk_pool_global global;
static duk_pool_posix posix;
static duk_pool_shared shared;
static const char *script;

static void set_up(const duk_pool_config *table, int rows, size_t bytes) {
	void *udata = duk_alloc_pool_init(region, bytes, table, states, rows, &global);
	CHECK(duk_alloc_shared_init(&shared, udata, &duk_pool_posix_port, &posix) == &shared);
}

static pthread_t start(void *(*work)(void *), size_t argument) {
	pthread_t thread;

	CHECK(pthread_create(&thread, NULL, work, (void *) argument) == 0);
	return thread;
}

static void *finish(pthread_t thread) {
	void *result;

	CHECK(pthread_join(thread, &result) == 0);
	return result;
}

static void *wait_for(void *size) {
	return duk_alloc_shared_wait(&shared, (size_t) size, NULL);
}

/* Returns once `waiters` threads are asleep. */
static pthread_t start_waiter(size_t size, unsigned int waiters) {
	pthread_t thread = start(wait_for, size);

	for (int asleep = 0; !asleep; sched_yield()) {
		duk_pool_posix_port.lock(&posix);
		asleep = shared.duk__waiters == waiters;
		duk_pool_posix_port.unlock(&posix);
	}
	CHECK(duk_alloc_shared_has_waiters(&shared));
	return thread;
}

static void fails_at_once_or_at_the_deadline(void) {
	static const duk_pool_config table = {64, 1, 0};
	struct timespec deadline;
	struct timespec now;
	duk_pool_info info;

	set_up(&table, 1, 128);
	CHECK(duk_alloc_shared_wait(&shared, 65, NULL) == NULL &&
	      duk_alloc_shared_wait(&shared, 0, NULL) == NULL);
	CHECK(clock_gettime(CLOCK_MONOTONIC, &deadline) == 0);
	CHECK(duk_alloc_shared_wait(&shared, 64, &deadline) != NULL);
	duk_alloc_shared_get_info(&shared, &info);
	CHECK(info.total_bytes == 128 && info.free_bytes == 64 && info.largest_free == 64);
	CHECK(info.base == region && info.size == 128 && info.block_size == 64);

	CHECK(duk_alloc_shared(&shared, 64) != NULL && duk_alloc_shared(&shared, 64) == NULL);
	deadline.tv_sec++;
	CHECK(duk_alloc_shared_wait(&shared, 64, &deadline) == NULL && !duk_alloc_shared_has_waiters(&shared));
	CHECK(clock_gettime(CLOCK_MONOTONIC, &now) == 0 && now.tv_sec >= deadline.tv_sec);
}

static void wakes_each_waiter_that_fits(void) {
	static const duk_pool_config table = {DUK_POOL_ARENA, 1, 0};

	set_up(&table, 1, 4096);
	size_t all = duk_alloc_pool_largest_free(&global);
	void *block = duk_alloc_shared(&shared, all);
	CHECK(duk_alloc_shared_wait(&shared, all + 1, NULL) == NULL);
	pthread_t large = start_waiter(all, 1);
	pthread_t first = start_waiter(1000, 2);
	pthread_t second = start_waiter(1000, 3);

	/* One shrink serves two waiters, although an earlier one still cannot go on. */
	CHECK(duk_realloc_shared(&shared, block, 1000) == block);
	void *served[] = {finish(first), finish(second), block};
	for (int i = 0; i < COUNT(served); i++) {
		CHECK(served[i] != NULL && duk_alloc_shared_has_waiters(&shared));
		duk_free_shared(&shared, served[i]);
	}
	block = finish(large);
	CHECK(block != NULL);

	first = start_waiter(8, 1);
	second = start_waiter(800, 2);
	duk_alloc_shared_shut_down(&shared);
	CHECK(!duk_alloc_shared_has_waiters(&shared) && finish(first) == NULL && finish(second) == NULL);
	CHECK(duk_realloc_shared(&shared, block, 8) == block && duk_realloc_shared(&shared, block, 80) == NULL);
	duk_free_shared(&shared, block);
	CHECK(duk_alloc_shared(&shared, 8) == NULL && wait_for((void *) 8) == NULL);
	CHECK(duk_alloc_pool_largest_free(&global) == all);
}

/* A thread waits only while it holds nothing, so that all cannot sleep at once. */
static void *churn(void *seed) {
	unsigned int random = (unsigned int) (size_t) seed;
	unsigned char *held[HELD];
	duk_pool_info info;

	for (int round = 0; round < ROUNDS; round++) {
		int count = 0;
		size_t size = 1 + next_random(&random) % 400;
		held[0] = (unsigned char *) wait_for((void *) size);
		CHECK(held[0] != NULL);
		do {
			memset(held[count++], (int) (size_t) seed, size);
		} while (count < HELD && (held[count] = (unsigned char *) duk_alloc_shared(&shared, size)) != NULL);
		if (round % 512 == 0) {
			duk_alloc_shared_get_info(&shared, &info);
			CHECK(info.free_bytes < info.total_bytes && info.block_size == 0);
		}
		while (count-- > 0) {
			CHECK(held[count][0] == (size_t) seed && held[count][size - 1] == (size_t) seed);
			duk_free_shared(&shared, held[count]);
		}
	}
	return NULL;
}

static void *run_duktape(void *unused) {
	for (int round = 0; round < 10; round++) {
		duk_context *ctx =
			duk_create_heap(duk_alloc_shared, duk_realloc_shared, duk_free_shared, &shared, NULL);
		CHECK(ctx != NULL && duk_peval_string(ctx, script) == 0 && duk_get_int(ctx, -1) == 4950);
		duk_destroy_heap(ctx);
	}
	return unused;
}

static void stress(size_t bytes, size_t heaps) {
	static const duk_pool_config table[] = {{32, 1, 0}, {64, 1, 0}, {DUK_POOL_ARENA, 4, 0}};
	pthread_t threads[THREADS];
	duk_pool_info info;

	set_up(table, COUNT(table), bytes);
	for (size_t i = 0; i < THREADS; i++) {
		threads[i] = start(i < heaps ? run_duktape : churn, i + 1);
	}
	for (int i = 0; i < THREADS; i++) {
		(void) finish(threads[i]);
	}
	duk_alloc_shared_get_info(&shared, &info);
	CHECK(info.free_bytes == info.total_bytes && duk_alloc_pool_check(&global) == NULL);
}

int main(int argc, char **argv) {
	CHECK(argc == 2 && duk_alloc_posix_init(&posix) == 0);
	script = argv[1];
	fails_at_once_or_at_the_deadline();
	wakes_each_waiter_that_fits();
	stress(2048, 0);
	stress(sizeof(region), HEAPS);
	duk_alloc_posix_destroy(&posix);
	puts("all passed");
	return 0;
}
