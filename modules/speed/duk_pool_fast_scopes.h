/* Finds the variables that are not in the running function's registers.
 *
 * As in duk_pool_fast_properties.h, nothing has a side effect, and NULL leaves the case to Duktape.
 * `required` is DUK_PROPDESC_FLAG_WRITABLE if the caller will store to the variable, or else 0.
 */

/* A variable of this one scope, or DUK__ABSENT.  While the scope's function runs, those of its map are in
 * its registers.
 */
DUK__FAST_INLINE duk_tval *duk__scope_find(duk_hthread *thr, duk_hobject *scope, duk_hstring *name,
                                           duk_small_uint_t required) {
	duk_hdecenv *open = (duk_hdecenv *) scope;

	if (DUK__FLASH_HOLDS(scope)) {
		duk_int_t entry;
		duk_int_t hash_slot;

		if (!DUK__FLASH_FIND_ENTRY(thr->heap, scope, name, &entry, &hash_slot)) {
			return DUK__ABSENT(thr);
		}
		return required && DUK__FLASH_HOLDS(scope) ? NULL : duk__find_in_table(thr, scope, name, required);
	}
	if (open->thread != NULL) {
		duk_tval *number = duk__find_in_table(thr, open->varmap, name, 0);

		if (number != DUK__ABSENT(thr)) {
			return (duk_tval *) (void *) ((duk_uint8_t *) open->thread->valstack + open->regbase_byteoff) +
			       duk__low_word(number);
		}
	}
	return duk__find_in_table(thr, scope, name, required);
}

/* The innermost scope that exists.  A function's own is made only when a closure, `catch` or `with` needs it,
 * and until then its code does not look its own variables up by name.
 */
DUK__FAST_INLINE duk_hobject *duk__innermost_scope(duk_hthread *thr) {
	duk_activation *call = thr->callstack_curr;

	return call->lex_env != NULL ? call->lex_env
	                             : DUK_HCOMPFUNC_GET_LEXENV(thr->heap, (duk_hcompfunc *) call->func);
}

DUK_LOCAL DUK_NOINLINE duk_tval *duk__find_variable(duk_hthread *thr, duk_hstring *name,
                                                    duk_small_uint_t required) {
	duk_hobject *scope = duk__innermost_scope(thr);
	duk_tval *value;

	for (; DUK_HOBJECT_IS_DECENV(scope); scope = DUK__PROTOTYPE_FIELD(thr->heap, scope)) {
		value = duk__scope_find(thr, scope, name, required);
		if (value != DUK__ABSENT(thr)) {
			return value;
		}
	}
	/* The object of `with` would be the `this` of a call. */
	if (((duk_hobjenv *) scope)->has_this) {
		return NULL;
	}
	scope = ((duk_hobjenv *) scope)->target;
	value = required ? duk__find_writable(thr, scope, name) : duk__fast_find(thr, scope, name, 0);
	return value != DUK__ABSENT(thr) ? value : NULL;
}
