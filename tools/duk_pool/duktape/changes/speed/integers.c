/* With DUK_USE_FASTINT, Duktape still takes integers through doubles, which most microcontrollers compute in software:
 * to clamp an argument and to make text.
 */

//@ in duk_to_int_clamped_raw
//@ find
d = duk_js_tointeger(thr, tv);
//@ before
#if defined(DUK_USE_FASTINT)
	if (DUK_TVAL_IS_FASTINT(tv) && DUK_TVAL_GET_FASTINT(tv) >= minval && DUK_TVAL_GET_FASTINT(tv) <= maxval) {
		if (out_clamped != NULL) {
			*out_clamped = 0;
		}
		return (duk_int_t) DUK_TVAL_GET_FASTINT(tv);
	}
#endif

//@ in duk_numconv_stringify
//@ find
duk_native_stack_check(thr);
//@ before
#if defined(DUK_USE_FASTINT)
	duk_tval *tv = duk_require_tval(thr, -1);

	if (flags == 0 && DUK_TVAL_IS_FASTINT(tv) && (duk_uint64_t) DUK_TVAL_GET_FASTINT(tv) <= DUK_UINT32_MAX) {
		duk_uint8_t text[32];
		duk_size_t length = duk__dragon4_format_uint32(text, DUK_TVAL_GET_FASTINT_U32(tv), radix);

		duk_pop_unsafe(thr);
		duk_push_lstring(thr, (const char *) text, length);
		return;
	}
#endif
