#include "duk_pool_app.h"

#include "duk_pool_require.h"
#include "pool_config.h"

#if defined(DUK_POOL_COLLECT_PERCENT)
#include "duk_alloc_collect.h"
#endif

#if defined(DUK_ALLOC_POOL_PTRCOMP_REGION)
/* The firmware defines this array, of at least DUK_POOL_REGION_SIZE bytes and aligned to 8. */
#define DUK__REGION DUK_ALLOC_POOL_PTRCOMP_REGION
#else
static union {
	char bytes[DUK_POOL_REGION_SIZE];
	double alignment;
} duk__region;
#define DUK__REGION duk__region.bytes
#endif

static duk_pool_state duk__states[DUK_POOL_NUM_POOLS];
static duk_pool_global duk__global;

duk_context *duk_pool_create_heap(duk_fatal_function on_fatal) {
	duk_context *ctx;
	void *udata = duk_alloc_pool_init(DUK__REGION, DUK_POOL_REGION_SIZE, duk_pool_configs, duk__states,
	                                  DUK_POOL_NUM_POOLS, &duk__global);

	if (udata == NULL) {
		return NULL;
	}
	ctx = duk_create_heap(duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata, on_fatal);
#if defined(DUK_POOL_COLLECT_PERCENT)
	if (ctx != NULL) {
		duk_alloc_pool_collect_early(udata, ctx, DUK_POOL_COLLECT_PERCENT);
	}
#endif
	if (ctx != NULL && duk__pool_uses_require && !duk__pool_define_require(ctx)) {
		duk_destroy_heap(ctx);
		return NULL;
	}
	return ctx;
}
