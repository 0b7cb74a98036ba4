#include "duk_pool_require.h"

/* The value stack of require(). */
enum { DUK__ID, DUK__LOADED, DUK__MODULE };

static void duk__push_require(duk_context *ctx, int from);

/* An array in the heap stash has the `module` object of each module that has begun to run. */
static void duk__push_loaded(duk_context *ctx) {
	duk_push_heap_stash(ctx);
	if (!duk_get_prop_string(ctx, -1, "require")) {
		duk_pop(ctx);
		duk_push_array(ctx);
		duk_dup_top(ctx);
		duk_put_prop_string(ctx, -3, "require");
	}
	duk_remove(ctx, -2);
}

static duk_ret_t duk__run_module(duk_context *ctx, void *number) {
	duk__pool_push_numbered_module(ctx, *(int *) number);
	duk_get_prop_string(ctx, DUK__MODULE, "exports"); /* this */
	duk_dup_top(ctx);
	duk__push_require(ctx, *(int *) number);
	duk_dup(ctx, DUK__MODULE);
	duk_call_method(ctx, 3);
	return 0;
}

/* The module is listed before it runs, so that a cycle gets its exports so far; one that throws is dropped.
 */
static void duk__load(duk_context *ctx, int number) {
	duk_push_object(ctx);
	duk_push_object(ctx);
	duk_put_prop_string(ctx, DUK__MODULE, "exports");
	duk_dup(ctx, DUK__MODULE);
	duk_put_prop_index(ctx, DUK__LOADED, (duk_uarridx_t) number);
	if (duk_safe_call(ctx, duk__run_module, &number, 0, 1) != DUK_EXEC_SUCCESS) {
		duk_del_prop_index(ctx, DUK__LOADED, (duk_uarridx_t) number);
		(void) duk_throw(ctx);
	}
}

static duk_ret_t duk__require(duk_context *ctx) {
	const char *id = duk_require_string(ctx, DUK__ID);
	int number = duk__pool_find_module(duk_get_current_magic(ctx), id);

	if (number == 0) {
		return duk_error(ctx, DUK_ERR_ERROR, "cannot find module '%s'", id);
	}
	duk__push_loaded(ctx);
	if (!duk_get_prop_index(ctx, DUK__LOADED, (duk_uarridx_t) number)) {
		duk_pop(ctx);
		duk__load(ctx, number);
	}
	duk_get_prop_string(ctx, DUK__MODULE, "exports");
	return 1;
}

static void duk__push_require(duk_context *ctx, int from) {
	duk_push_c_function(ctx, duk__require, 1);
	duk_set_magic(ctx, -1, from);
}

static duk_ret_t duk__put_require(duk_context *ctx, void *unused) {
	(void) unused;
	duk__push_require(ctx, 0);
	duk_put_global_string(ctx, "require");
	return 0;
}

duk_bool_t duk__pool_define_require(duk_context *ctx) {
	return duk_safe_call(ctx, duk__put_require, NULL, 0, 0) == DUK_EXEC_SUCCESS;
}
