/* The standard's iterators, for built-ins that Duktape wrote for ES5.  This goes into duktape.c. */

/* Replaces an object that has an iterator and no `length` with an array of its values. */
DUK_LOCAL void duk__iterable_to_array(duk_hthread *thr, duk_idx_t source) {
	duk_idx_t values = duk_get_top(thr);
	duk_uarridx_t count = 0;

	if (!duk_is_object(thr, source) || duk_has_prop_stridx(thr, source, DUK_STRIDX_LENGTH) ||
	    !duk_has_prop_string(thr, source, DUK_WELLKNOWN_SYMBOL("Symbol.iterator"))) {
		return;
	}
	duk_push_array(thr);
	duk_push_string(thr, DUK_WELLKNOWN_SYMBOL("Symbol.iterator"));
	duk_call_prop(thr, source, 0);
	for (;;) {
		duk_push_string(thr, "next");
		duk_call_prop(thr, values + 1, 0);
		duk_get_prop_string(thr, -1, "done");
		if (duk_to_boolean(thr, -1)) {
			break;
		}
		duk_get_prop_stridx(thr, -2, DUK_STRIDX_VALUE);
		duk_put_prop_index(thr, values, count++);
		duk_pop_2(thr);
	}
	duk_copy(thr, values, source);
	duk_set_top(thr, values);
}
