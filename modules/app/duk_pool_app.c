#include "duk_pool_app.h"

#include "duk_pool_require.h"
#include "duk_pool_runtime.h"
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

static duk_context *duk__create_heap(const duk_pool_board *board, duk_fatal_function on_fatal) {
	duk_context *ctx;
	void *udata = duk_alloc_pool_init(DUK__REGION, DUK_POOL_REGION_SIZE, duk_pool_configs, duk__states,
	                                  DUK_POOL_NUM_POOLS, &duk__global);

	if (udata == NULL) {
		return NULL;
	}
	duk__pool_reset_runtime(board);
	ctx = duk_create_heap(duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata, on_fatal);
#if defined(DUK_POOL_COLLECT_PERCENT)
	if (ctx != NULL) {
		duk_alloc_pool_collect_early(udata, ctx, DUK_POOL_COLLECT_PERCENT);
	}
#endif
	if (ctx != NULL && !duk__pool_set_up_modules(ctx)) {
		duk_destroy_heap(ctx);
		return NULL;
	}
	return ctx;
}

duk_context *duk_pool_create_heap(duk_fatal_function on_fatal) {
	return duk__create_heap(NULL, on_fatal);
}

duk_context *duk_pool_start(const duk_pool_board *board) {
	static const duk_pool_board defaults = {0};
	duk_context *ctx =
		board == NULL ? duk__create_heap(&defaults, NULL) : duk__create_heap(board, board->on_fatal);

	if (ctx != NULL && !duk__pool_define_globals(ctx)) {
		duk_destroy_heap(ctx);
		return NULL;
	}
	return ctx;
}

static duk_ret_t duk__run_script(duk_context *ctx, void *name) {
	if (!duk_pool_push_script(ctx, *(const char **) name)) {
		return duk_error(ctx, DUK_ERR_ERROR, "no script is named %s", *(const char **) name);
	}
	duk_push_global_object(ctx);
	duk_call_method(ctx, 0);
	return 0;
}

duk_bool_t duk_pool_run(duk_context *ctx, const char *name) {
	return duk__pool_run_watched(ctx, duk__run_script, (void *) &name);
}

typedef struct {
	const char *name;
	const char *text;
	size_t length;
} duk__text;

static duk_ret_t duk__run_text(duk_context *ctx, void *argument) {
	const duk__text *script = (const duk__text *) argument;

	duk_push_string(ctx, script->name);
	duk_compile_lstring_filename(ctx, 0, script->text, script->length);
	duk_push_global_object(ctx);
	duk_call_method(ctx, 0);
	return 0;
}

duk_bool_t duk_pool_run_text(duk_context *ctx, const char *name, const char *text, size_t length) {
	duk__text script = {name, text, length};

	return duk__pool_run_watched(ctx, duk__run_text, &script);
}

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
duk_pool_usage duk_pool_get_usage(void) {
	const duk__pool_collect_state *counts = &duk__global.duk__collect;
	duk_pool_usage usage = {DUK_POOL_REGION_SIZE, counts->used_bytes, counts->peak_bytes,
	                        counts->failed_calls};

	return usage;
}
#endif
