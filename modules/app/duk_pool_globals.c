/* Defines the runtime's globals that scripts name.  The linker drops the code of the others. */
#include "duk_pool_runtime.h"
#include "duk_pool_uses.h"

/* Code that ran at build time may have defined it already. */
static duk_bool_t duk__is_undefined(duk_context *ctx, const char *name) {
	duk_bool_t exists = duk_get_global_string(ctx, name);

	duk_pop(ctx);
	return !exists;
}

static void duk__define(duk_context *ctx, const char *name, duk_c_function function) {
	if (duk__is_undefined(ctx, name)) {
		duk_push_c_function(ctx, function, DUK_VARARGS);
		duk_put_global_string(ctx, name);
	}
}

#define DUK__DEFINE(name, function)                                                                          \
	if (DUK__POOL_USES(name)) {                                                                              \
		duk__define(ctx, #name, function);                                                                   \
	}

static duk_ret_t duk__define_globals(duk_context *ctx, void *unused) {
	(void) unused;
	DUK__DEFINE(print, duk__pool_print)
	DUK__DEFINE(setTimeout, duk__pool_set_timeout)
	DUK__DEFINE(setInterval, duk__pool_set_interval)
	DUK__DEFINE(clearTimeout, duk__pool_clear_timer)
	DUK__DEFINE(clearInterval, duk__pool_clear_timer)
	DUK__DEFINE(queueMicrotask, duk__pool_queue_job)
	if (DUK__POOL_USES(console) && duk__is_undefined(ctx, "console")) {
		static const char *const methods[] = {"log", "info", "warn", "error", "debug"};

		duk_push_c_function(ctx, duk__pool_log, DUK_VARARGS);
		duk_push_object(ctx);
		for (size_t i = 0; i < sizeof(methods) / sizeof(methods[0]); i++) {
			duk_dup(ctx, -2);
			duk_put_prop_string(ctx, -2, methods[i]);
		}
		if (DUK__POOL_CONSOLE_HAS(assertions)) {
			duk_push_c_function(ctx, duk__pool_assert, DUK_VARARGS);
			duk_put_prop_string(ctx, -2, "assert");
		}
		duk_put_global_string(ctx, "console");
	}
	return 0;
}

duk_bool_t duk__pool_define_globals(duk_context *ctx) {
	return duk_safe_call(ctx, duk__define_globals, NULL, 0, 0) == DUK_EXEC_SUCCESS;
}
