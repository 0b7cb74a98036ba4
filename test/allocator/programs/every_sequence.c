/* every_sequence DEPTH
 *
 * Makes every sequence of up to DEPTH calls on a tiny arena.  After each call it runs the structural
 * check, and compares results, contents and statistics with a model.  Prints the number of sequences.
 */
#include "check.h"
#include "duk_alloc_inspect.h"

#if defined(DUK_ALLOC_POOL_CACHE)
#define CACHE_BYTES 72
#else
#define CACHE_BYTES 0
#endif

/* A block in a bounded cache serves a request of its length, but does not count as the largest. */
#if defined(DUK_ALLOC_POOL_BOUNDED_CACHE)
#define UNCOUNTED_BYTES 128
#else
#define UNCOUNTED_BYTES 0
#endif

enum { MAX_DEPTH = 10, GRANULE = DUK_POOL_ALIGNMENT, ARENA_BYTES = 112 + CACHE_BYTES + 104 * GRANULE };

/* In granules: the shortest block; one that leaves it a gap of one; one on a list of mixed lengths;
 * the length that no block may have; and one whose marks hold its length.
 */
static const size_t lengths[] = {2, 3, 17, 25, 66};

typedef struct {
	unsigned char *ptr;
	size_t size;
	unsigned char fill;
} live_block;

/* All that a call changes, so that a copy undoes it. */
typedef struct {
	char region[ARENA_BYTES] __attribute__((aligned(8)));
	duk_pool_state row;
	duk_pool_global heap;
	live_block live[MAX_DEPTH];
	int live_count;
} world;

static world now;
static unsigned long sequences, refusals;

static void check_contents(const unsigned char *ptr, size_t size, unsigned char fill) {
	CHECK(ptr[0] == fill && memcmp(ptr, ptr + 1, size - 1) == 0);
}

/* Also shows that no query changes a byte. */
static void audit(void) {
	static unsigned char before[sizeof(now)];
	duk_pool_stats stats;
	size_t used_bytes = 0;

	memcpy(before, &now, sizeof(now));
	CHECK(duk_alloc_pool_check(&now.heap) == NULL);
	for (const live_block *block = now.live; block < now.live + now.live_count; block++) {
		check_contents(block->ptr, block->size, block->fill);
		used_bytes += duk_alloc_pool_usable_size(&now.heap, block->ptr);
	}
	duk_alloc_pool_get_pool_stats(&now.row, &stats);
	CHECK(stats.used_count == (size_t) now.live_count && stats.used_bytes == used_bytes);
	CHECK(duk_alloc_pool_largest_free(&now.heap) <= stats.free_bytes);
	CHECK(memcmp(before, (const unsigned char *) &now, sizeof(now)) == 0);
}

/* Gives a block a new size: 0 frees it, and the one past the live ones is allocated. */
static void call(int index, size_t size, unsigned char fill) {
	live_block old = index < now.live_count ? now.live[index] : (live_block){NULL, 0, 0};
	size_t largest = duk_alloc_pool_largest_free(&now.heap);
	unsigned char *ptr = (unsigned char *) duk_realloc_pool(&now.heap, old.ptr, size);

	if (size == 0) {
		now.live[index] = now.live[--now.live_count];
		return;
	}
	if (ptr == NULL) {
		CHECK(size > largest && size > old.size);
		refusals++;
		return;
	}
	if (old.ptr == NULL) {
		CHECK(size <= largest || size <= UNCOUNTED_BYTES);
		now.live_count++;
	} else {
		check_contents(ptr, size < old.size ? size : old.size, old.fill);
	}
	memset(ptr, fill, size);
	now.live[index] = (live_block){ptr, size, fill};
}

static void explore(int calls_left) { /* NOLINT(misc-no-recursion): at most MAX_DEPTH deep */
	const world before = now;

	for (int index = 0; index <= before.live_count; index++) {
		int may_free = index < before.live_count;
		for (int i = 0; i < COUNT(lengths) + may_free; i++) {
			call(index, i < COUNT(lengths) ? lengths[i] * GRANULE : 0, (unsigned char) (0xf0 + calls_left));
			audit();
			sequences++;
			if (calls_left > 1) {
				explore(calls_left - 1);
			}
			now = before;
		}
	}
}

int main(int argc, char **argv) {
	static const duk_pool_config table = {DUK_POOL_ARENA, 1, 0};
	long depth = argc == 2 ? strtol(argv[1], NULL, 10) : 0;

	CHECK(depth >= 2 && depth <= MAX_DEPTH);
	CHECK(duk_alloc_pool_init(now.region, ARENA_BYTES, &table, &now.row, 1, &now.heap) != NULL);
	CHECK(duk_alloc_pool_largest_free(&now.heap) >= lengths[COUNT(lengths) - 1] * GRANULE);
	explore((int) depth);
	CHECK(refusals > 0);
	printf("%lu\n", sequences);
	return 0;
}
