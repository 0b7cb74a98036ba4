#include "duk_pool_app.h"

#include "duk_alloc_recorder.h"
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

static const duk_pool_board duk__default_board = {0};

/* Returns the udata for the allocator's hooks, or NULL. */
static void *duk__init_region(void) {
	return duk_alloc_pool_init(DUK__REGION, DUK_POOL_REGION_SIZE, duk_pool_configs, duk__states,
	                           DUK_POOL_NUM_POOLS, &duk__global);
}

/* Returns `ctx`, or NULL if that is NULL or has no room for the globals. */
static duk_context *duk__set_up(duk_context *ctx, duk_bool_t (*define_globals)(duk_context *ctx)) {
	if (ctx == NULL) {
		return NULL;
	}
#if defined(DUK_POOL_COLLECT_PERCENT)
	duk_alloc_pool_collect_early(&duk__global, ctx, DUK_POOL_COLLECT_PERCENT);
#endif
#if defined(DUK_ALLOC_POOL_COMPACT)
	duk__pool_runtime.compactor.pool = &duk__global;
#endif
	if (!duk__pool_set_up_modules(ctx) || (define_globals != NULL && !define_globals(ctx))) {
		duk_destroy_heap(ctx);
		return NULL;
	}
	return ctx;
}

static duk_context *duk__create_heap(duk_fatal_function on_fatal) {
	void *udata = duk__init_region();

	return udata == NULL ? NULL
	                     : duk_create_heap(duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata, on_fatal);
}

duk_context *duk_pool_create_heap(duk_fatal_function on_fatal) {
	duk__pool_reset_without_board();
	return duk__set_up(duk__create_heap(on_fatal), NULL);
}

duk_context *duk_pool_start(const duk_pool_board *board) {
	board = board == NULL ? &duk__default_board : board;
	duk__pool_reset_runtime(board);
	return duk__set_up(duk__create_heap(board->on_fatal), duk__pool_define_globals);
}

typedef struct {
	duk_pool_recorder recorder;
	void (*write_line)(const char *line, size_t length);
} duk__recording;

static void duk__write_log_line(void *recording, const char *line, size_t length) {
	((const duk__recording *) recording)->write_line(line, length);
}

duk_context *duk_pool_start_recording(const duk_pool_board *board,
                                      void (*write_line)(const char *line, size_t length)) {
	static duk__recording recording;
	void *udata = duk__init_region();

	if (udata == NULL || write_line == NULL) {
		return NULL;
	}
	board = board == NULL ? &duk__default_board : board;
	duk__pool_reset_runtime(board);
	recording.write_line = write_line;
#if defined(DUK_ALLOC_POOL_COMPACT)
	duk__pool_runtime.compactor.on_move = duk__recorder_log_move;
#endif
	udata = duk_alloc_recorder_init(&recording.recorder, duk_alloc_pool, duk_realloc_pool, duk_free_pool,
	                                udata, duk__write_log_line, &recording);
	return duk__set_up(
		duk_create_heap(duk_alloc_recorded, duk_realloc_recorded, duk_free_recorded, udata, board->on_fatal),
		duk__pool_define_globals);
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

size_t duk_pool_largest_free(void) {
	return duk__global.states == NULL ? 0 : duk_alloc_pool_largest_free(&duk__global);
}
