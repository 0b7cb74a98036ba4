/* Object.preventExtensions(), a Proxy of an array and Date's setters would store to flash without looking. */

//@ in duk_bi_object_constructor_prevent_extensions
//@ find
DUK_HOBJECT_CLEAR_EXTENSIBLE(h);
//@ replace
	if (DUK_HOBJECT_HAS_EXTENSIBLE(h)) {
		DUK_HOBJECT_CLEAR_EXTENSIBLE(h);
	}

//@ in duk_hobject_putprop
//@ find
orig = h_target;
//@ after
			if (DUK_HEAPHDR_HAS_READONLY(&orig->hdr)) {
				goto fail_not_writable_no_pop;
			}

//@ in duk_hobject_define_property_internal
//@ find first
DUK_ASSERT(thr != NULL);
//@ before
	if (DUK_HEAPHDR_HAS_READONLY(&obj->hdr)) {
		DUK_ERROR_TYPE(thr, DUK_STR_NOT_WRITABLE);
	}
