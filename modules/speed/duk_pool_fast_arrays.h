/* Methods of arrays that take the places of Duktape's.  duk_pool_fast.h says how. */

#if defined(DUK_USE_ARRAY_BUILTIN)
duk_ret_t duk__fast_array_push(duk_context *thr) {
	duk_harray *array = duk__arraypart_fastpath_this(thr);
	duk_idx_t count = (duk_idx_t) (thr->valstack_top - thr->valstack_bottom);

	if (array == NULL) {
		return duk_bi_array_prototype_push(thr);
	}
	for (duk_idx_t i = 0; i < count; i++) {
		duk_tval *item = duk__append(thr, array);

		duk__copy_value(item, thr->valstack_bottom + i);
	}
	duk__set_integer(thr->valstack_top++, array->length);
	return 1;
}

/* Stores the value at `from` in the stack's frame as an item of the new array at `to`. */
DUK_LOCAL DUK_NOINLINE void duk__store_result(duk_hthread *thr, duk_idx_t to, duk_uint32_t index,
                                              duk_idx_t from) {
	duk_harray *array = (duk_harray *) DUK_TVAL_GET_OBJECT(thr->valstack_bottom + to);

	if (index == array->length && DUK_HOBJECT_HAS_ARRAY_PART(&array->obj)) {
		duk_tval *item = duk__append(thr, array);

		duk__copy_value(item, thr->valstack_bottom + from);
	} else {
		duk_dup(thr, from);
		duk_xdef_prop_index_wec(thr, to, index);
	}
}

/* every(), some(), forEach(), map() and filter(), in the order of their magic. */
duk_ret_t duk__fast_array_iterate(duk_context *thr) {
	enum { EVERY, SOME, FOR_EACH, MAP, FILTER };
	/* The places in the stack's frame.  The callback's result replaces CALLEE. */
	enum { CALLBACK, THIS_OF_CALLBACK, LIST, LENGTH, RESULT, ITEM, CALLEE };
	duk_int_t method = duk_get_current_magic(thr);
	duk_uint32_t length = duk__push_this_obj_len_u32(thr);
	duk_hobject *list = DUK_TVAL_GET_OBJECT(thr->valstack_bottom + LIST);
	duk_harray *result = NULL;

	duk_require_callable(thr, CALLBACK);
	if (method < MAP) {
		duk_push_boolean(thr, method == EVERY);
	} else {
		result = duk__push_new_array(thr);
		if (method == MAP && length != 0 && length <= DUK_HOBJECT_GET_ASIZE(list)) {
			(void) duk__give_table(thr, &result->obj, 0, length);
		}
	}
	for (duk_uint32_t index = 0; index < length; index++) {
		duk_tval *item = DUK__FLASH_HOLDS(list) ? NULL : duk__find_item(thr->heap, list, index);
		duk_tval *frame;

		if (item != NULL) {
			duk__copy_value(thr->valstack_top++, item);
		} else if (!duk_get_prop_index(thr, LIST, index)) {
			duk_pop_undefined(thr);
			continue;
		}
		DUK__FAST_PROBE_PROPERTY();
		frame = thr->valstack_bottom;
		duk__copy_value(frame + CALLEE, frame + CALLBACK);
		duk__copy_value(frame + CALLEE + 1, frame + THIS_OF_CALLBACK);
		duk__copy_value(frame + CALLEE + 2, frame + ITEM);
		duk__set_integer(frame + CALLEE + 3, index);
		duk__copy_value(frame + CALLEE + 4, frame + LIST);
		thr->valstack_top = frame + CALLEE + 5;
		(void) duk_handle_call_unprotected(thr, CALLEE, 0);
		if (method == MAP) {
			duk__store_result(thr, RESULT, index, CALLEE);
		} else if (method != FOR_EACH && duk__is_truthy(thr->valstack_bottom + CALLEE) != (method == EVERY)) {
			if (method != FILTER) {
				duk_push_boolean(thr, method == SOME);
				return 1;
			}
			duk__store_result(thr, RESULT, result->length, ITEM);
		}
		duk__drop_down_to(thr, thr->valstack_bottom + ITEM);
	}
	if (method == MAP) {
		result->length = length;
	}
	return method != FOR_EACH;
}
#endif
