/* tuned_firmware REGION_BYTES SCRIPT...
 *
 * Runs the scripts on the table of pool_config.h, as `tune` does.  A region of 0 bytes means the header's
 * own. The last line has the number of the engine's calls of the allocator, and a digest of their arguments
 * and results.
 */
#include "check.h"
#include "pool_config.h"
#include "run_scripts.h"

static char region[240 << 10] __attribute__((aligned(8)));
static unsigned long calls;
static uint32_t digest = 2166136261U;

/* FNV-1a, a word at a time. */
static void add_to_digest(size_t value) {
	digest = (digest ^ (uint32_t) value) * 16777619U;
}

static void *recorded(const void *old_block, duk_size_t size, void *new_block) {
	calls++;
	add_to_digest(old_block == NULL ? SIZE_MAX : (size_t) ((const char *) old_block - region));
	add_to_digest(size);
	add_to_digest(new_block == NULL ? SIZE_MAX : (size_t) ((const char *) new_block - region));
	return new_block;
}

static void *alloc_recorded(void *udata, duk_size_t size) {
	return recorded(NULL, size, duk_alloc_pool(udata, size));
}

static void *realloc_recorded(void *udata, void *block, duk_size_t size) {
	return recorded(block, size, duk_realloc_pool(udata, block, size));
}

static void free_recorded(void *udata, void *block) {
	(void) recorded(block, 0, NULL);
	duk_free_pool(udata, block);
}

int main(int argc, char **argv) {
	static duk_pool_state states[DUK_POOL_NUM_POOLS];
	static duk_pool_global global;
	script_run run = {.alloc = alloc_recorded,
	                  .realloc = realloc_recorded,
	                  .free = free_recorded,
	                  .udata = &global,
	                  .keeps_file_names = 1};

	CHECK(argc > 2);
	size_t size = strtoul(argv[1], NULL, 10);
	size = size == 0 ? DUK_POOL_REGION_SIZE : size;
	CHECK(size <= sizeof(region));
	CHECK(duk_alloc_pool_init(region, size, duk_pool_configs, states, DUK_POOL_NUM_POOLS, &global) != NULL);
	run_outcome outcome = run_scripts(&run, argv + 2, argc - 2, NULL);
	(void) printf("%lu calls, digest %08lx\n", calls, (unsigned long) digest);
	return (int) outcome;
}
