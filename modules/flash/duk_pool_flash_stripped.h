/* What happens where the image has left something out.  This goes at the end of duktape.c. */

/* The harness defines this, to report what a script reached for. */
#if defined(DUK__FLASH_HOOKS)
#include DUK__FLASH_HOOKS
#else
#define duk__flash_on_stripped(thr, name) ((void) 0)
#endif

/* Unlike the engine's own errors, this one has its text with all options. */
DUK_LOCAL DUK_NOINLINE void duk__flash_throw_stripped(duk_hthread *thr, const char *name) {
	duk_hthread_sync_currpc(thr);
	duk__flash_on_stripped(thr, name);
	duk_error_raw(thr, DUK_ERR_ERROR, NULL, 0, "'%s' was left out by --strip", name);
}

DUK_LOCAL void duk__flash_need_builtin(duk_hthread *thr, duk_uint_t index, const char *name) {
	if (duk_rom_builtins_bidx[index] == NULL) {
		duk__flash_throw_stripped(thr, name);
	}
}

/* For a property whose value in flash is "unused", other than a function's `prototype`. */
DUK_LOCAL DUK_NOINLINE void duk__flash_push_absent(duk_hthread *thr, duk_hobject *holder, duk_hstring *key) {
	if (key == DUK_HTHREAD_STRING_NAME(thr) && DUK_HOBJECT_IS_NATFUNC(holder)) {
		duk_push_hstring(thr, ((duk__flash_named_native *) (void *) holder)->name);
	} else {
		duk__flash_throw_stripped(thr, (const char *) DUK_HSTRING_GET_DATA(key));
	}
}

#if defined(DUK_USE_REGEXP_SUPPORT) && defined(DUK_USE_STRING_BUILTIN)
/* Replaces a value with `new RegExp(value)`. */
DUK_LOCAL void duk__flash_new_regexp(duk_hthread *thr, duk_idx_t index) {
	if (duk_get_hobject_with_class(thr, index, DUK_HOBJECT_CLASS_REGEXP) != NULL) {
		duk_xget_owndataprop_stridx(thr, index, DUK_STRIDX_INT_SOURCE);
		duk_xget_owndataprop_stridx(thr, index, DUK_STRIDX_INT_BYTECODE);
		duk_regexp_create_instance(thr);
	} else {
		duk__flash_need_builtin(thr, DUK_BIDX_REGEXP_CONSTRUCTOR, "RegExp");
		duk_push_hobject_bidx(thr, DUK_BIDX_REGEXP_CONSTRUCTOR);
		duk_dup(thr, index);
		duk_new(thr, 1);
	}
	duk_replace(thr, index);
}
#endif

void duk__pool_compile_function(duk_context *ctx) {
	DUK__FLASH_PART(ctx, compile_function, "eval")(ctx);
}

/*
 *  Only the image refers to the rest.
 */

duk_ret_t duk__flash_no_function_constructor(duk_context *ctx) {
	duk__flash_throw_stripped(ctx, "Function");
	return 0;
}

duk_ret_t duk__flash_no_regexp_constructor(duk_context *ctx) {
	duk__flash_throw_stripped(ctx, "RegExp");
	return 0;
}

#if defined(DUK_USE_MATH_BUILTIN)
/* Duktape's Math functions share a C function and a table, which would link all of libm.  Here the compiler
 * reads the table.  The numbers are their magic.
 */
DUK_LOCAL DUK_NOINLINE duk_ret_t duk__flash_apply_to_one(duk_hthread *thr, duk__one_arg_func function) {
	duk_push_number(thr, function(duk_to_number(thr, 0)));
	return 1;
}

DUK_LOCAL DUK_NOINLINE duk_ret_t duk__flash_apply_to_two(duk_hthread *thr, duk__two_arg_func function) {
	duk_double_t first = duk_to_number(thr, 0);

	duk_push_number(thr, function(first, duk_to_number(thr, 1)));
	return 1;
}

#define DUK__DEFINE_MATH(count, magic)                                                                       \
	duk_ret_t duk__flash_math_##count##arg_##magic(duk_context *ctx) {                                       \
		return duk__flash_apply_to_##count(ctx, duk__##count##_arg_funcs[magic]);                            \
	}
DUK__FLASH_EACH_MATH(DUK__DEFINE_MATH)
#endif

void duk__flash_compile_function(duk_context *ctx) {
	duk_compile(ctx, DUK_COMPILE_FUNCTION);
}

void duk__flash_start_for_in(duk_context *ctx) {
	duk_hobject_enumerator_create(ctx, 0);
}

double duk__flash_power(double base, double exponent) {
	return duk_js_arith_pow(base, exponent);
}

void *duk__flash_scan_pointer(const char *text) {
	void *pointer = NULL;

	(void) DUK_SSCANF(text, DUK_STR_FMT_PTR, &pointer);
	return pointer;
}
