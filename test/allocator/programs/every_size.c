/* every_size MOST_BYTES THOROUGH_BYTES
 *
 * Tries an arena of every size, from the least that init accepts up to MOST_BYTES, against every request up
 * to beyond that size.  Above THOROUGH_BYTES, neighbouring arenas share the requests between them.  Prints
 * how many requests were served and how many refused.
 */
#include "check.h"
#include "duk_alloc_inspect.h"

/* Requests go far enough past the arena's size to reach every list that a small request can have. */
enum { BEYOND_BYTES = 300, SHARED_STEP = 29, DATA = 0x7f, KEPT_BYTES = 36 };

/* A block in a bounded cache serves a request of its length, but does not count as the largest. */
#if defined(DUK_ALLOC_POOL_BOUNDED_CACHE)
#define UNCOUNTED_BYTES 128
#else
#define UNCOUNTED_BYTES 0
#endif

static duk_pool_state row;
static duk_pool_global heap;
static char *region;
static size_t region_bytes;
static unsigned long served, refused;

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
#include "duk_alloc_collect.h"

duk_int_t *duk__pool_countdown_of(duk_context *ctx) {
	return (void) ctx, (duk_int_t *) NULL;
}
#endif

static void check_result(char *block, size_t size) {
	if (block == NULL) {
		refused++;
		return;
	}
	CHECK(block >= region && size <= (size_t) (region + region_bytes - block));
	CHECK((uintptr_t) block % DUK_POOL_ALIGNMENT == 0);
	block[0] = block[size - 1] = DATA;
	served++;
}

static void try_alloc(size_t size) {
	size_t largest = duk_alloc_pool_largest_free(&heap);
	char *block = (char *) duk_alloc_pool(&heap, size);

	CHECK(block == NULL ? size == 0 || size > largest : size <= largest || size <= UNCOUNTED_BYTES);
	check_result(block, size);
	duk_free_pool(&heap, block);
}

/* Returns the block, back at one byte. */
static char *try_realloc(char *old, size_t size) {
	size_t largest = duk_alloc_pool_largest_free(&heap);
	char *block = (char *) duk_realloc_pool(&heap, old, size);

	CHECK(block != NULL ? block[0] == DATA : size > largest);
	check_result(block, size);
	return block == NULL ? old : (char *) duk_realloc_pool(&heap, block, 1);
}

/* If the arena took its bytes for a place, they would lead far outside. */
static char *new_data(size_t size) {
	char *block = (char *) duk_alloc_pool(&heap, size);

	return block == NULL ? NULL : (char *) memset(block, DATA, size);
}

static void try_requests(size_t step) {
	size_t first = region_bytes % step;
	size_t last = region_bytes + BEYOND_BYTES;

	for (size_t size = first; size <= last; size += step) {
		try_alloc(size);
	}
	/* | kept | gap | resized | top |, as far as there is room. */
	char *kept = new_data(KEPT_BYTES);
	char *gap = new_data(region_bytes / 8);
	char *resized = new_data(1);
	duk_free_pool(&heap, gap);
	for (size_t size = first; size <= last; size += step) {
		try_alloc(size);
		resized = resized == NULL ? NULL : try_realloc(resized, size + 1);
	}
	try_alloc(SIZE_MAX);
	CHECK(kept == NULL || (kept[0] == DATA && memcmp(kept, kept + 1, KEPT_BYTES - 1) == 0));
}

int main(int argc, char **argv) {
	static const duk_pool_config table = {DUK_POOL_ARENA, 1, 0};

	CHECK(argc == 3);
	size_t most_bytes = strtoul(argv[1], NULL, 10);
	size_t thorough_bytes = strtoul(argv[2], NULL, 10);
	for (region_bytes = 1; region_bytes <= most_bytes; region_bytes++) {
		/* Of just this size, so that AddressSanitizer sees any access past its end. */
		region = (char *) memset(malloc(region_bytes), DATA, region_bytes);
		int is_accepted = duk_alloc_pool_init(region, region_bytes, &table, &row, 1, &heap) != NULL;
		CHECK(is_accepted == (region_bytes >= DUK_POOL_MIN_ARENA_BYTES));
		if (is_accepted) {
			try_requests(region_bytes <= thorough_bytes ? 1 : SHARED_STEP);
			CHECK(duk_alloc_pool_check(&heap) == NULL);
			duk_alloc_pool_release(&heap);
		}
		free(region);
	}
	printf("%lu %lu\n", served, refused);
	return 0;
}
