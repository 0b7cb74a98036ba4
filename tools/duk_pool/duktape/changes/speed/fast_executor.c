/* Duktape's executor takes every instruction through its general functions.  A loop in front of it runs the common
 * cases, and modules/speed has that loop.  Plain properties and calls take the same short ways from the C API.
 */

//@ find
#include "duk_pool_flash_internal.h"
//@ after
#include "duk_pool_fast.h"

//@ find
#include "duk_pool_flash_engine.h"
//@ after
#include "duk_pool_fast_engine.h"

//@ note Ended calls keep their activations for the next ones, until a collection frees them.

//@ find
#include "duktape.h"
//@ after
#undef DUK_USE_CACHE_ACTIVATION
#define DUK_USE_CACHE_ACTIVATION

//@ find
duk_hobject *heap_object;
//@ after
#define DUK__FAST_PATHS
	duk_heaphdr *waiting_for_mark;
	duk_uint32_t changed_keys;
	duk_uint8_t entry_guesses[32];
	duk_uint8_t has_finalizers;

//@ in duk__js_execute_bytecode_inner
//@ find
ins = *curr_pc++;
//@ replace
#if defined(DUK__FAST_EXECUTOR)
		ins = duk__fast_execute(thr, entry_act, &consts);
#if defined(DUK_USE_EXEC_FUN_LOCAL)
		fun = (duk_hcompfunc *) DUK_ACT_GET_FUNC(thr->callstack_curr);
#endif
#if defined(DUK_USE_ASSERTIONS)
		valstack_top_base = (duk_size_t) (thr->valstack_bottom - thr->valstack) + DUK__FUN()->nregs;
#endif
#else
		ins = *curr_pc++;
#endif

//@ in duk_handle_call_unprotected
//@ find
return duk__handle_call_raw(
//@ before
	if (call_flags == 0 && duk__is_plain_call_from_c(thr, idx_func)) {
		return duk__call_from_c(thr, idx_func);
	}

//@ in duk_hobject_getprop
//@ find
DUK_TVAL_SET_TVAL(&tv_obj_copy, tv_obj);
//@ before
	{
		duk_int_t exists = duk__fast_push_property(thr, tv_obj, tv_key);

		if (exists >= 0) {
			return (duk_bool_t) exists;
		}
	}

//@ in duk_hobject_putprop
//@ find
DUK_TVAL_SET_TVAL(&tv_obj_copy, tv_obj);
//@ before
	tv = duk__fast_place(thr, tv_obj, tv_key);
	if (tv != NULL && tv != DUK__ABSENT(thr)) {
		DUK_TVAL_SET_TVAL_UPDREF_FAST(thr, tv, tv_val);
		return 1;
	}
