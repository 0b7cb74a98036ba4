/* Joins the allocator's own files to make a library for hooks.h. */
#include "pool_config.h"

void *bench_open(void) {
	static char region[DUK_POOL_REGION_SIZE] __attribute__((aligned(8)));
	static duk_pool_state states[DUK_POOL_NUM_POOLS];
	static duk_pool_global global;

	return duk_alloc_pool_init(region, sizeof(region), duk_pool_configs, states, DUK_POOL_NUM_POOLS, &global);
}
