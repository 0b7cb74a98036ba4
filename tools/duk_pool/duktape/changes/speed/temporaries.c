/* Duktape allocates what it throws away at once: a buffer for each string that it joins or reads from JSON, and an
 * object, grown key by key, to list another's keys.  The common cases need none.
 */

//@ in duk__concat_and_join_helper
//@ find
duk_uint8_t *buf;
//@ after
	duk_uint8_t short_text[48];

//@ in duk__concat_and_join_helper
//@ find
buf = (duk_uint8_t *) duk_push_fixed_buffer_nozero(thr, len);
//@ replace
if (len <= sizeof(short_text)) {
		/* In the buffer's place on the value stack. */
		duk_push_undefined(thr);
		buf = short_text;
	} else {
		buf = (duk_uint8_t *) duk_push_fixed_buffer_nozero(thr, len);
	}

//@ in duk__concat_and_join_helper
//@ find
(void) duk_buffer_to_string(thr, -1);
//@ replace
(void) duk_push_lstring(thr, (const char *) buf, len);
	duk_remove_m2(thr);

//@ find
DUK_BW_INIT_PUSHBUF(js_ctx->thr, bw, DUK__JSON_DECSTR_BUFSIZE);
//@ before
	{
		/* The text ends in a NUL. */
		const duk_uint8_t *end = js_ctx->p;

		while (*end >= 0x20 && *end != DUK_ASC_DOUBLEQUOTE && *end != DUK_ASC_BACKSLASH) {
			end++;
		}
		if (*end == DUK_ASC_DOUBLEQUOTE) {
			(void) duk_push_lstring(thr, (const char *) js_ctx->p, (duk_size_t) (end - js_ctx->p));
			js_ctx->p = end + 1;
			return;
		}
	}

//@ in duk_hobject_get_enumerated_keys
//@ find first
DUK_INTERNAL
//@ before
/* Counts the enumerable keys that are strings, and stores them unless `out` is NULL.  Gives -1 unless the object is
 * an ordinary one in the heap with no index among its keys, which would have to be sorted.
 */
DUK_LOCAL duk_int_t duk__list_plain_keys(duk_hthread *thr, duk_hobject *obj, duk_tval *out) {
	duk_uint_fast32_t i;
	duk_int_t count = 0;

	DUK_UNREF(thr);
	if (DUK_HOBJECT_GET_CLASS_NUMBER(obj) != DUK_HOBJECT_CLASS_OBJECT || DUK_HOBJECT_IS_PROXY(obj) ||
	    DUK_HOBJECT_GET_ASIZE(obj) != 0 || DUK__FLASH_MAY_BACK(obj)) {
		return -1;
	}
	for (i = 0; i < DUK_HOBJECT_GET_ENEXT(obj); i++) {
		duk_hstring *key = DUK_HOBJECT_E_GET_KEY(thr->heap, obj, i);

		if (key == NULL || DUK_HSTRING_HAS_SYMBOL(key) || !DUK_HOBJECT_E_SLOT_IS_ENUMERABLE(thr->heap, obj, i)) {
			continue;
		}
		if (DUK_HSTRING_HAS_ARRIDX(key)) {
			return -1;
		}
		if (out != NULL) {
			DUK_TVAL_SET_STRING(out + count, key);
			DUK_HSTRING_INCREF(thr, key);
		}
		count++;
	}
	return count;
}

//@ in duk_hobject_get_enumerated_keys
//@ find
duk_hobject_enumerator_create(thr, enum_flags);
//@ before
	if ((enum_flags & ~DUK_ENUM_NO_PROXY_BEHAVIOR) == DUK_ENUM_OWN_PROPERTIES_ONLY) {
		duk_hobject *obj = duk_known_hobject(thr, -1);
		duk_int_t plain = duk__list_plain_keys(thr, obj, NULL);

		if (plain >= 0) {
			tv = duk_push_harray_with_size_outptr(thr, (duk_uint32_t) plain);
			/* A finalizer may have changed the object meanwhile. */
			if (duk__list_plain_keys(thr, obj, NULL) == plain) {
				(void) duk__list_plain_keys(thr, obj, tv);
				duk_remove_m2(thr);
				return 1;
			}
			duk_pop(thr);
		}
	}
