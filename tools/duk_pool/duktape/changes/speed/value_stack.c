/* A few functions move most values, in every call and every built-in.  They get the code that the whole engine would
 * get without DUK_USE_PREFER_SIZE and with DUK_USE_FAST_REFCOUNT_DEFAULT.  Those options cost 5.5 KB of flash, and the
 * first also takes larger buffers and changes what Math.random() returns.
 */

//@ find
#if defined(DUK_USE_PREFER_SIZE) DUK_INTERNAL void duk_set_top_unsafe(
//@ replace
#if 0
DUK_INTERNAL void duk_set_top_unsafe(

//@ find
#if defined(DUK_USE_PREFER_SIZE) DUK_EXTERNAL void duk_pop(
//@ replace
#if 0
DUK_EXTERNAL void duk_pop(

//@ in duk__resolve_target_fastpath_check
//@ find
#if defined(DUK_USE_PREFER_SIZE)
//@ replace
#if 0

//@ in duk_js_compare_helper
//@ find
#if !defined(DUK_USE_PREFER_SIZE)
//@ replace
#if 1

//@ find first
#define DUK_TVAL_SET_TVAL_UPDREF_FAST DUK_TVAL_SET_TVAL_UPDREF_ALT0
//@ replace
#define DUK_TVAL_SET_TVAL_UPDREF_FAST DUK_TVAL_SET_TVAL_UPDREF_ALT1

//@ in duk__handle_call_raw duk__handle_return
//@ find all
DUK_TVAL_SET_TVAL_UPDREF(
//@ replace
DUK_TVAL_SET_TVAL_UPDREF_FAST(

//@ in duk_push_tval duk_dup
//@ find
DUK_TVAL_INCREF(
//@ replace
DUK_TVAL_INCREF_FAST(

//@ find
DUK_TVAL_DECREF(duk__thr, &duk__tvtmp);
//@ replace
DUK_TVAL_DECREF_FAST(duk__thr, &duk__tvtmp);

//@ in duk_set_top_unsafe duk__pop_n_unsafe_raw
//@ find
DUK_TVAL_SET_UNDEFINED_UPDREF_NORZ(thr, tv);
//@ replace
DUK_TVAL_DECREF_NORZ_FAST(thr, tv);
			DUK_TVAL_SET_UNDEFINED(tv);

//@ in duk__pop_unsafe_raw
//@ find
DUK_TVAL_SET_UNDEFINED_UPDREF(thr, tv);
//@ replace
{
		duk_tval popped;

		DUK_TVAL_SET_TVAL(&popped, tv);
		DUK_TVAL_SET_UNDEFINED(tv);
		DUK_TVAL_DECREF_FAST(thr, &popped);
	}

//@ in duk_remove_m2
//@ find
duk_remove(thr, -2);
//@ replace
duk_replace(thr, -2);

//@ in duk_to_hstring
//@ find
duk_hstring *ret;
//@ after
	duk_tval *tv = duk_require_tval(thr, idx);

	if (DUK_TVAL_IS_STRING(tv) && !DUK_HSTRING_HAS_SYMBOL(DUK_TVAL_GET_STRING(tv))) {
		return DUK_TVAL_GET_STRING(tv);
	}
