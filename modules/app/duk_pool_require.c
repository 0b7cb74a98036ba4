#include "duk_pool_require.h"

/* The value stack of require().  LOADED has each `module` object under its KEY. */
enum { DUK__ID, DUK__LOADED, DUK__KEY, DUK__CODE, DUK__MODULE };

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

/* Pushes a property of the object `Duktape`. */
static duk_bool_t duk__get_setting(duk_context *ctx, const char *name) {
	duk_bool_t is_set = duk_get_global_string(ctx, "Duktape") && duk_get_prop_string(ctx, -1, name);

	if (is_set) {
		duk_remove(ctx, -2);
	}
	return is_set;
}

/* What Duktape.modSearch has found is in Duktape.modLoaded, by id, as with Duktape's own loader. */
static void duk__push_found(duk_context *ctx) {
	if (!duk__get_setting(ctx, "modSearch") || !duk_is_function(ctx, -1)) {
		(void) duk_error(ctx, DUK_ERR_ERROR, "cannot find module '%s'", duk_get_string(ctx, DUK__ID));
	}
	duk_pop(ctx);
	if (!duk__get_setting(ctx, "modLoaded")) {
		duk_push_bare_object(ctx);
		duk_replace(ctx, -2);
		duk_dup_top(ctx);
		duk_put_prop_string(ctx, -3, "modLoaded");
		duk_remove(ctx, -2);
	}
}

/* Calls modSearch(id, require, exports, module).  If that gives a text, pushes it as a module's function. */
static duk_bool_t duk__search(duk_context *ctx) {
	duk_push_string(ctx, "function (exports, require, module) {");
	duk_dup(ctx, DUK__CODE);
	duk_dup(ctx, DUK__ID);
	duk__push_require(ctx, 0);
	duk_get_prop_string(ctx, DUK__MODULE, "exports");
	duk_dup(ctx, DUK__MODULE);
	duk_call(ctx, 4);
	if (!duk_is_string(ctx, -1)) {
		return 0;
	}
	duk_push_string(ctx, "\n}");
	duk_concat(ctx, 3);
	duk_dup(ctx, DUK__ID);
	duk__pool_compile_module(ctx);
	return 1;
}

static duk_ret_t duk__run_module(duk_context *ctx, void *unused) {
	int number = (int) duk_get_int(ctx, DUK__KEY);

	(void) unused;
	if (number != 0) {
		duk_dup(ctx, DUK__CODE);
	} else if (!duk__search(ctx)) {
		return 0;
	}
	duk_get_prop_string(ctx, DUK__MODULE, "exports"); /* this */
	duk_dup_top(ctx);
	duk__push_require(ctx, number);
	duk_dup(ctx, DUK__MODULE);
	duk_call_method(ctx, 3);
	return 0;
}

/* The parent is the module that asks.  For a script, it is an object with the id ".". */
static void duk__describe(duk_context *ctx, const char *name) {
	duk_push_string(ctx, name);
	duk_dup_top(ctx);
	duk_put_prop_string(ctx, DUK__MODULE, "id");
	duk_put_prop_string(ctx, DUK__MODULE, "filename");
	duk__push_loaded(ctx);
	if (!duk_get_prop_index(ctx, -1, (duk_uarridx_t) duk_get_current_magic(ctx))) {
		duk_push_object(ctx);
		duk_push_string(ctx, ".");
		duk_put_prop_string(ctx, -2, "id");
	}
	duk_put_prop_string(ctx, DUK__MODULE, "parent");
	duk_set_top(ctx, DUK__MODULE + 1);
}

/* The module is listed before it runs, so that a cycle gets its exports so far; one that throws is dropped.
 */
static void duk__load(duk_context *ctx, const char *name) {
	duk_push_object(ctx);
	duk_push_object(ctx);
	duk_put_prop_string(ctx, DUK__MODULE, "exports");
	if (name != NULL) {
		duk__describe(ctx, name);
	}
	duk_dup(ctx, DUK__KEY);
	duk_dup(ctx, DUK__MODULE);
	duk_put_prop(ctx, DUK__LOADED);
	if (duk_safe_call(ctx, duk__run_module, NULL, 0, 1) != DUK_EXEC_SUCCESS) {
		duk_dup(ctx, DUK__KEY);
		duk_del_prop(ctx, DUK__LOADED);
		(void) duk_throw(ctx);
	}
	duk_pop(ctx);
}

duk_ret_t duk__pool_require(duk_context *ctx) {
	const char *id = duk_require_string(ctx, DUK__ID);
	int number = duk__pool_find_module(duk_get_current_magic(ctx), id);

	if (number != 0) {
		duk__push_loaded(ctx);
		duk_push_int(ctx, number);
	} else {
		duk__push_found(ctx);
		duk_dup(ctx, DUK__ID);
	}
	duk_dup(ctx, DUK__KEY);
	if (!duk_get_prop(ctx, DUK__LOADED)) {
		duk_pop(ctx);
		if (number != 0) {
			duk__pool_push_numbered_module(ctx, number);
		} else {
			(void) duk__get_setting(ctx, "modSearch");
		}
		if (duk_is_function(ctx, DUK__CODE)) {
			duk__load(ctx, number != 0 ? duk__pool_module_name(number) : id);
		} else if (!duk_is_object(ctx, DUK__CODE)) {
			return duk_error(ctx, DUK_ERR_ERROR, "module '%s' is not in flash: name it with --prerun", id);
		}
	}
	duk_get_prop_string(ctx, -1, "exports");
	return 1;
}

static void duk__push_require(duk_context *ctx, int from) {
	duk_push_c_function(ctx, duk__pool_require, 1);
	duk_set_magic(ctx, -1, from);
}

static duk_ret_t duk__put_require(duk_context *ctx, void *unused) {
	(void) unused;
	/* What was prerun may have put its own in flash. */
	if (!duk_get_global_string(ctx, "require")) {
		duk__push_require(ctx, 0);
		duk_put_global_string(ctx, "require");
	}
	return 0;
}

duk_bool_t duk__pool_define_require(duk_context *ctx) {
	return duk_safe_call(ctx, duk__put_require, NULL, 0, 0) == DUK_EXEC_SUCCESS;
}
