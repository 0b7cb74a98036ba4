/* A function made from a template in flash, or dumped and loaded, is in the heap.  Its properties show through
 * from the template, and its `prototype` object is made when it is first read.
 */

//@ find
duk_uint16_t nargs;
//@ after
#if defined(DUK_USE_HEAPPTR16)
	duk_uint16_t flash_base;
#else
	duk_hobject *flash_base;
#endif

//@ in duk_js_push_closure
//@ find
DUK_HCOMPFUNC_SET_DATA(...DUK_HCOMPFUNC_GET_BYTECODE(thr->heap, fun_temp));
//@ replace ed4edaf6
duk__flash_share_code(fun_clos, fun_temp);

//@ in duk_js_push_closure
//@ find
fun_clos, DUK_HEAPHDR_GET_FLAGS_RAW((duk_heaphdr *) fun_temp)
//@ replace
fun_clos, DUK_HEAPHDR_GET_FLAGS_RAW((duk_heaphdr *) fun_temp) & ~(DUK_HEAPHDR_FLAG_READONLY | DUK_HEAPHDR_FLAG_REACHABLE)

//@ in duk_js_push_closure
//@ find
sizeof(duk__closure_copy_proplist)
//@ before
	if (DUK__FLASH_HOLDS(&fun_temp->obj)) {
		duk_pop_unsafe(thr);
		return;
	}

//@ in duk__dump_func
//@ find
tmp32 &= ~(DUK_HOBJECT_FLAG_HAVE_FINALIZER
//@ replace
tmp32 &= ~(DUK_HOBJECT_FLAG_HAVE_FINALIZER | DUK_HEAPHDR_FLAG_READONLY | DUK_HEAPHDR_FLAG_REACHABLE

//@ in duk__get_own_propdesc_raw
//@ find
duk_tval *tv;
//@ after
	duk_hobject *owner = obj;

//@ in duk__get_own_propdesc_raw
//@ find
tv = DUK_HOBJECT_E_GET_VALUE_TVAL_PTR(thr->heap, obj, e_idx);
//@ after
			if (DUK_UNLIKELY(DUK_TVAL_IS_UNUSED(tv)) && (flags & DUK_GETDESC_FLAG_PUSH_VALUE)) {
				duk__flash_make_prototype(thr, owner);
				return duk__get_own_propdesc_raw(thr, owner, key, arr_idx, out_desc, flags);
			}
