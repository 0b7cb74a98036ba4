/* Duktape's fast paths for arrays end at the elements that exist, or at the room that an array has.  To append,
 * delete, test for an element or read a hole, it makes a string of the index.  That is needless if no prototype has an
 * index for a key.  The same test makes the stock fast paths exact: alone, they ignore what an array inherits.
 */

//@ in duk_get_prop
//@ find first
DUK_EXTERNAL
//@ before
#if defined(DUK_USE_ARRAY_FASTPATH) || defined(DUK_USE_ARRAY_PROP_FASTPATH)
/* An object with an array part keeps all its indices there, and the image gives Object.prototype one for this. */
DUK_LOCAL duk_bool_t duk__inherits_no_index(duk_heap *heap, duk_hobject *array) {
	duk_small_int_t depth;

	/* Array.prototype, Object.prototype, and the end. */
	for (depth = 0; depth < 3; depth++) {
		array = DUK__PROTOTYPE_FIELD(heap, array);
		if (array == NULL) {
			return 1;
		}
		array = DUK__FLASH_STATE(heap, array);
		if (!DUK_HOBJECT_HAS_ARRAY_PART(array) || DUK_HOBJECT_GET_ASIZE(array) != 0) {
			return 0;
		}
	}
	return 0;
}
#endif

#if defined(DUK_USE_ARRAY_PROP_FASTPATH)
/* The value as an array that has its elements side by side, in the heap; else NULL. */
DUK_LOCAL DUK_ALWAYS_INLINE duk_hobject *duk__dense_array(duk_tval *value) {
	const duk_uint32_t dense = DUK_HOBJECT_FLAG_EXOTIC_ARRAY | DUK_HOBJECT_FLAG_ARRAY_PART;
	duk_hobject *obj = DUK_TVAL_IS_OBJECT(value) ? DUK_TVAL_GET_OBJECT(value) : NULL;

	return obj != NULL && (obj->hdr.h_flags & (dense | DUK_HEAPHDR_FLAG_READONLY)) == dense ? obj : NULL;
}

/* NULL unless the value is a dense array, and has this element. */
DUK_LOCAL duk_tval *duk__find_element(duk_heap *heap, duk_tval *value, duk_uint32_t index) {
	duk_hobject *array = duk__dense_array(value);
	duk_tval *element;

	DUK_UNREF(heap);
	if (array == NULL || index >= DUK_HOBJECT_GET_ASIZE(array)) {
		return NULL;
	}
	element = DUK_HOBJECT_A_GET_VALUE_PTR(heap, array, index);
	return DUK_TVAL_IS_UNUSED(element) ? NULL : element;
}
#endif

//@ in duk_get_prop_index
//@ find
obj_idx = duk_require_normalize_index(thr, obj_idx);
//@ before
#if defined(DUK_USE_ARRAY_PROP_FASTPATH)
	{
		duk_tval *element = duk__find_element(thr->heap, duk_require_tval(thr, obj_idx), arr_idx);

		if (element != NULL) {
			duk_push_tval(thr, element);
			return 1;
		}
	}
#endif

//@ in duk__arraypart_fastpath_this
//@ find
return (duk_harray *) h;
//@ before
	if (!DUK_HOBJECT_HAS_EXTENSIBLE(h) || DUK_HARRAY_LENGTH_NONWRITABLE((duk_harray *) h) ||
	    !duk__inherits_no_index(thr->heap, h)) {
		return NULL;
	}

//@ in duk_unpack_array_like
//@ find
DUK_HOBJECT_IS_ARRAY(h)
//@ replace
DUK_HOBJECT_IS_ARRAY(h) && duk__inherits_no_index(thr->heap, h)

//@ in duk__getprop_shallow_fastpath_array_tval
//@ find first
DUK_LOCAL
//@ before
/* The index, if the value is a dense array and the key a number that is one. */
DUK_LOCAL duk_uint32_t duk__dense_index(duk_tval *value, duk_tval *key) {
	if (duk__dense_array(value) == NULL) {
		return DUK__NO_ARRAY_INDEX;
	}
#if defined(DUK_USE_FASTINT)
	if (DUK_TVAL_IS_FASTINT(key)) {
		return duk__tval_fastint_to_arr_idx(key);
	}
#endif
	return DUK_TVAL_IS_DOUBLE(key) ? duk__tval_number_to_arr_idx(key) : DUK__NO_ARRAY_INDEX;
}

//@ in duk_hobject_getprop
//@ find
tmp = duk__getprop_shallow_fastpath_array_tval(...return 1; }
//@ after
		if (duk__dense_index(tv_obj, tv_key) != DUK__NO_ARRAY_INDEX && duk__inherits_no_index(thr->heap, curr)) {
			duk_push_undefined(thr);
			return 0;
		}

//@ in duk__putprop_shallow_fastpath_array_tval
//@ find
if (idx >= DUK_HOBJECT_GET_ASIZE(obj)) {...}
//@ replace 71450af6
if (idx >= DUK_HOBJECT_GET_ASIZE(obj) || DUK_TVAL_IS_UNUSED(DUK_HOBJECT_A_GET_VALUE_PTR(thr->heap, obj, idx))) {
		if (idx == DUK__NO_ARRAY_INDEX || DUK_HARRAY_LENGTH_NONWRITABLE(a) || !duk__inherits_no_index(thr->heap, obj) ||
		    duk__obtain_arridx_slot(thr, idx, obj) == NULL) {
			return 0;
		}
	}

//@ in duk_hobject_hasprop
//@ find
DUK_TVAL_SET_TVAL(&tv_key_copy, tv_key);
//@ before
#if defined(DUK_USE_ARRAY_PROP_FASTPATH)
	arr_idx = duk__dense_index(tv_obj, tv_key);
	if (arr_idx != DUK__NO_ARRAY_INDEX) {
		rc = duk__find_element(thr->heap, tv_obj, arr_idx) != NULL;
		if (rc || duk__inherits_no_index(thr->heap, DUK_TVAL_GET_OBJECT(tv_obj))) {
			return rc;
		}
	}
#endif

//@ in duk_hobject_delprop
//@ find
entry_top = duk_get_top(thr);
//@ before
#if defined(DUK_USE_ARRAY_PROP_FASTPATH)
	arr_idx = duk__dense_index(tv_obj, tv_key);
	if (arr_idx != DUK__NO_ARRAY_INDEX) {
		duk_tval *element = duk__find_element(thr->heap, tv_obj, arr_idx);

		if (element != NULL) {
			DUK_TVAL_SET_UNUSED_UPDREF(thr, element);
		}
		return 1;
	}
#endif

//@ note JSON.stringify() makes the string only for a function or a proxy that gets to see it.

//@ find
js_ctx->recursion_depth); } (void) duk_push_uint_to_hstring(thr, (duk_uint_t) i);
//@ replace
js_ctx->recursion_depth);
		}
		duk_push_uarridx(thr, i);
		if (DUK_HOBJECT_IS_PROXY(duk_known_hobject(thr, idx_arr))) {
			(void) duk_to_string(thr, -1);
		}

//@ find
DUK_ASSERT(DUK_TVAL_IS_STRING(tv_key));...DUK_TVAL_GET_STRING(tv_key)));
//@ replace 7d49b230
DUK_ASSERT(DUK_TVAL_IS_NUMBER(tv_key) || !DUK_HSTRING_HAS_SYMBOL(DUK_TVAL_GET_STRING(tv_key)));

//@ find
key val toJSON val key ] */
//@ after
			(void) duk_to_string(thr, -1);

//@ find
key val replacer holder key ] */
//@ after
		(void) duk_to_string(thr, -1);
