/* With DUK_USE_FASTINT, Duktape still counts a variable of an outer scope up or down as a double. */

//@ in duk__prepost_incdec_var_helper
//@ find
x = duk_to_number_m2(thr);
//@ before
#if defined(DUK_USE_FASTINT)
	if (DUK_TVAL_IS_FASTINT(thr->valstack_top - 2)) {
		duk_int64_t before = DUK_TVAL_GET_FASTINT(thr->valstack_top - 2);

		if (before > DUK_FASTINT_MIN && before < DUK_FASTINT_MAX) {
			duk_tval after;

			DUK_TVAL_SET_FASTINT(&after, op & 0x01 ? before - 1 : before + 1);
			duk_pop_unsafe(thr);
			if (!(op & 0x02)) {
				DUK_TVAL_SET_TVAL(thr->valstack_top - 1, &after);
			}
			duk_js_putvar_activation(thr, act, name, &after, is_strict);
			duk_replace(thr, (duk_idx_t) idx_dst);
			return;
		}
	}
#endif
