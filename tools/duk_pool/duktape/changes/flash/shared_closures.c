/* A function made from a template in flash, or dumped and loaded, is in the heap and not read-only.  It
 * shares the template's properties until one changes, or its `prototype` object is read.
 */

//@ in duk_js_push_closure
//@ find
DUK_HCOMPFUNC_SET_DATA(...DUK_HCOMPFUNC_GET_BYTECODE(thr->heap, fun_temp));
//@ replace
duk__flash_share_code(fun_clos, fun_temp);

//@ in duk_js_push_closure
//@ find
fun_clos, DUK_HEAPHDR_GET_FLAGS_RAW((duk_heaphdr *) fun_temp)
//@ replace
fun_clos, DUK_HEAPHDR_GET_FLAGS_RAW((duk_heaphdr *) fun_temp) & ~(DUK_HEAPHDR_FLAG_READONLY | DUK_HEAPHDR_FLAG_REACHABLE)

//@ find
tmp32 &= ~(DUK_HOBJECT_FLAG_HAVE_FINALIZER
//@ replace
tmp32 &= ~(DUK_HOBJECT_FLAG_HAVE_FINALIZER | DUK_HEAPHDR_FLAG_READONLY | DUK_HEAPHDR_FLAG_REACHABLE

//@ in duk_js_push_closure
//@ find
sizeof(duk__closure_copy_proplist)
//@ before
	if (DUK_HEAPHDR_HAS_READONLY(&fun_temp->obj.hdr)) {
		duk__flash_share_properties(&fun_clos->obj, &fun_temp->obj);
		duk_pop_unsafe(thr);
		return;
	}

//@ in duk_free_hobject
//@ find
DUK_FREE(heap, DUK_HOBJECT_GET_PROPS(heap, h));
//@ replace
	if (!duk__flash_shares_properties(heap, h)) {
		DUK_FREE(heap, DUK_HOBJECT_GET_PROPS(heap, h));
	}

//@ in duk_hobject_compact_props
//@ find first
DUK_ASSERT(thr != NULL);
//@ before
	if (duk__flash_shares_properties(thr->heap, obj)) {
		return;
	}

//@ in duk__get_own_propdesc_raw
//@ find first
DUK_ASSERT(thr != NULL);
//@ before
	if ((flags & DUK_GETDESC_FLAG_PUSH_VALUE) && key == DUK_HTHREAD_STRING_PROTOTYPE(thr)) {
		duk__flash_unshare_properties(thr, obj);
	}

//@ in duk_hobject_putprop
//@ find
curr = orig;
//@ before
		duk__flash_unshare_properties(thr, orig);

//@ in duk_hobject_delprop_raw duk_hobject_define_property_helper duk_hobject_define_property_internal
//@ in duk_hobject_object_seal_freeze_helper
//@ find first
DUK_ASSERT(thr != NULL);
//@ before
	duk__flash_unshare_properties(thr, obj);
