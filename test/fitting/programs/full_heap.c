/* Logs random calls on the table of pool_config.h, many of which fail.  Then lists all blocks
 * in address order, each as "block BYTES".
 */
#include <stdio.h>

#include "check.h"
#include "duk_alloc_inspect.h"
#include "duk_alloc_recorder.h"
#include "pool_config.h"

enum { SLOTS = 90, CALLS = 20000 };

static char region[DUK_POOL_REGION_SIZE] __attribute__((aligned(8)));
static duk_pool_state states[DUK_POOL_NUM_POOLS];
static duk_pool_global global;
static void *blocks[SLOTS];

static uint32_t next(uint32_t limit) {
	static uint32_t seed = 1;

	seed = seed * 1664525u + 1013904223u;
	return (seed >> 8) % limit;
}

static void write_line(void *file, const char *line, size_t length) {
	(void) fwrite(line, 1, length, (FILE *) file);
}

static void list_block(void *context, const duk_pool_block *block) {
	(void) context;
	printf("block %lu\n", (unsigned long) block->size);
}

int main(void) {
	duk_pool_recorder recorder;

	CHECK(duk_alloc_pool_init(region, sizeof(region), duk_pool_configs, states, DUK_POOL_NUM_POOLS, &global));
	duk_alloc_recorder_init(&recorder, duk_alloc_pool, duk_realloc_pool, duk_free_pool, &global, write_line,
	                        stdout);
	for (int i = 0; i < CALLS; i++) {
		void **block = &blocks[next(SLOTS)];
		size_t size = next(5) == 0 ? 0 : 1 + next(next(12) == 0 ? 600 : 60);
		void *placed = duk_realloc_recorded(&recorder, *block, size);
		*block = placed != NULL || size == 0 ? placed : *block;
		/* Firmware reads this, and no log shows it. */
		(void) duk_alloc_pool_largest_free(&global);
	}
	CHECK(duk_alloc_pool_walk(&global, list_block, NULL) == NULL);
	return 0;
}
