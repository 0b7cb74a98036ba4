/* Makes scopes and closures, and finds the variables that are not in the running function's registers.
 *
 * duk_pool_fast_layout.h describes short scopes.  The searches have no side effect, and NULL leaves the case
 * to Duktape.  `required` is DUK_PROPDESC_FLAG_WRITABLE if the caller will store to the variable, or else 0.
 */

/* In duk__flash_registers, this stands for `arguments`.  That has no register, and comes last in its shape.
 */
#define DUK__NO_REGISTER 0xff
/* The shapes of a function whose scope must be Duktape's, and of one that has nothing to keep in its scope.
 */
enum { DUK__NO_SHAPE, DUK__EMPTY_SHAPE };

/* Nothing counts the references to code in flash, so that field has the shape of its scope, plus 1. */
DUK__FAST_INLINE duk_uint32_t duk__shape_of_scope(duk_heap *heap, duk_hobject *function) {
	duk_heaphdr *code = (duk_heaphdr *) DUK_HCOMPFUNC_GET_DATA(heap, (duk_hcompfunc *) function);

	DUK_UNREF(heap);
	return DUK__USES_SHAPES && DUK_HEAPHDR_HAS_READONLY(code)
	           ? (duk_uint32_t) DUK_HEAPHDR_GET_REFCOUNT(code) - 1
	           : (duk_uint32_t) DUK__NO_SHAPE;
}

/* Pushes the scope of a call whose frame is at the offset `bottom`, unless it must be Duktape's. */
DUK_LOCAL DUK_NOINLINE duk_hobject *duk__push_short_scope(duk_hthread *thr, duk_hobject *function,
                                                          duk_size_t bottom) {
	duk_uint32_t shape = duk__shape_of_scope(thr->heap, function);
	duk_uint32_t count = duk__count_keys(DUK__KEYS_OF_SHAPE(shape));
	duk_hobject *scope;
	duk_tval *values = NULL;

	if (shape == DUK__NO_SHAPE || bottom / sizeof(duk_tval) > DUK_UINT16_MAX) {
		return NULL;
	}
	scope = duk__push_new(thr, sizeof(duk_hobject), DUK__PLAIN_FLAGS(DECENV),
	                      DUK_HCOMPFUNC_GET_LEXENV(thr->heap, (duk_hcompfunc *) function));
	/* From here on it is short, even if there is no room for its values. */
	DUK_HOBJECT_SET_ESIZE(scope, DUK__FIRST_SHAPE + shape);
	if (count != 0) {
		values = duk__resize_table(thr, scope, count * sizeof(duk_tval));
		DUK_HOBJECT_SET_ENEXT(scope, count);
		while (count-- > 0) {
			DUK_TVAL_SET_UNDEFINED(values + count);
		}
		if (duk__flash_registers[shape] != DUK__NO_REGISTER) {
			DUK_HEAPHDR_SET_FLAG_BITS(&scope->hdr, DUK__SCOPE_IS_OPEN);
			DUK_TVAL_SET_OBJECT(values, &thr->obj);
			DUK_HEAPHDR_PREINC_REFCOUNT(&thr->obj.hdr);
			DUK__SPARE_BITS(values) = (duk_uint16_t) (bottom / sizeof(duk_tval));
		}
	}
	return scope;
}

/* Copies the variables out of the registers, when their function ends. */
DUK_LOCAL DUK_NOINLINE void duk__close_short_scope(duk_hthread *thr, duk_hobject *scope) {
	const duk_uint8_t *number = duk__flash_registers + DUK__SHAPE_OF(scope);
	duk_uint32_t count = DUK_HOBJECT_GET_ENEXT(scope);
	duk_tval *value = DUK__VALUES_OF(thr->heap, scope);
	duk_tval *registers;

	if (DUK_HEAPHDR_CHECK_FLAG_BITS(&scope->hdr, DUK__SCOPE_IS_OPEN)) {
		DUK_ASSERT(DUK_TVAL_GET_OBJECT(value) == &thr->obj);
		DUK_HEAPHDR_CLEAR_FLAG_BITS(&scope->hdr, DUK__SCOPE_IS_OPEN);
		for (registers = thr->valstack + DUK__SPARE_BITS(value); count > 0; count--, number++, value++) {
			if (*number != DUK__NO_REGISTER) {
				duk__copy_value(value, registers + *number);
			}
		}
		DUK_HOBJECT_DECREF_NORZ(thr, &thr->obj);
	}
}

/* The variable in a slot of a short scope. */
DUK__FAST_INLINE duk_tval *duk__variable_at(duk_heap *heap, duk_hobject *scope, duk_uint32_t slot) {
	duk_tval *values = DUK__VALUES_OF(heap, scope);

	DUK_UNREF(heap);
	if (DUK_HEAPHDR_CHECK_FLAG_BITS(&scope->hdr, DUK__SCOPE_IS_OPEN)) {
		duk_uint32_t number = duk__flash_registers[DUK__SHAPE_OF(scope) + slot];

		if (number != DUK__NO_REGISTER) {
			return ((duk_hthread *) DUK_TVAL_GET_OBJECT(values))->valstack + DUK__SPARE_BITS(values) + number;
		}
	}
	return values + slot;
}

/* NULL if the scope has no such variable. */
DUK_LOCAL duk_tval *duk__find_in_short_scope(duk_hthread *thr, duk_hobject *scope, duk_hstring *name) {
	duk_int_t slot = (duk_int_t) DUK_HOBJECT_GET_ENEXT(scope);

	slot = slot == 0 ? -1 : duk__scan_keys(DUK__KEYS_OF_SHAPE(DUK__SHAPE_OF(scope)), slot, name);
	return slot < 0 ? NULL : duk__variable_at(thr->heap, scope, (duk_uint32_t) slot);
}

/* A variable of this one scope, or DUK__ABSENT. */
DUK__FAST_INLINE duk_tval *duk__find_in_scope(duk_hthread *thr, duk_hobject *scope, duk_hstring *name,
                                              duk_small_uint_t required) {
	duk_hdecenv *open = (duk_hdecenv *) scope;
	duk_tval *value;

	if (DUK__HAS_SHAPE(scope)) {
		value = duk__find_in_short_scope(thr, scope, name);
		return value != NULL ? value : DUK__ABSENT(thr);
	}
	if (DUK__FLASH_HOLDS(scope)) {
		if (thr->heap->changed_keys & DUK__KEY_BIT(name)) {
			duk_hobject *state = duk__flash_state(thr->heap, scope);

			value = state == scope ? DUK__ABSENT(thr) : duk__find_in_table(thr, state, name, required);
			if (value != DUK__ABSENT(thr)) {
				return value;
			}
		}
		value = duk__find_in_table(thr, scope, name, 0);
		return required && value != DUK__ABSENT(thr) ? NULL : value;
	}
	if (open->thread != NULL) {
		value = duk__find_in_table(thr, open->varmap, name, 0);
		if (value != DUK__ABSENT(thr)) {
			return (duk_tval *) (void *) ((duk_uint8_t *) open->thread->valstack + open->regbase_byteoff) +
			       duk__low_word(value);
		}
	}
	return duk__find_in_table(thr, scope, name, required);
}

DUK__FAST_INLINE duk_hobject *duk__outer_scope(duk_hthread *thr) {
	return DUK_HCOMPFUNC_GET_LEXENV(thr->heap, (duk_hcompfunc *) thr->callstack_curr->func);
}

/* A global variable.  One that scripts declared is in the copy of the global object, if that is in flash. */
DUK__FAST_INLINE duk_tval *duk__find_global(duk_hthread *thr, duk_hobject *global, duk_tval *name,
                                            duk_small_uint_t required) {
	duk_tval *value = DUK__ABSENT(thr);

	if (required || DUK__HINT_OF(name) != DUK__GLOBAL_IN_FLASH << 2) {
		duk_hobject *state = DUK__FLASH_STATE(thr->heap, global);

		if (!DUK__FLASH_HOLDS(state) && !DUK_HOBJECT_IS_PROXY(state)) {
			value = duk__find_in_table(thr, state, DUK_TVAL_GET_STRING(name), required);
		}
	}
	if (value == DUK__ABSENT(thr) && !required) {
		value = duk__find_from_other(thr, global, DUK_TVAL_GET_STRING(name), 0);
	}
	return value != DUK__ABSENT(thr) ? value : NULL;
}

/* A function's own scope is made only when a closure, `catch` or `with` needs it.  Until then, its code does
 * not look its own variables up by name.
 */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__find_by_name(duk_hthread *thr, duk_tval *name,
                                                   duk_small_uint_t required) {
	duk_uint32_t hint = DUK__HINT_OF(name);
	duk_bool_t is_global = hint != 0 && DUK__HINT_KIND(hint) == DUK__HINT_GLOBAL;
	duk_hobject *scope = thr->callstack_curr->lex_env;

	for (scope = scope != NULL ? scope : duk__outer_scope(thr); DUK_HOBJECT_IS_DECENV(scope);
	     scope = DUK__PROTOTYPE_FIELD(thr->heap, scope)) {
		if (!is_global) {
			duk_tval *value = duk__find_in_scope(thr, scope, DUK_TVAL_GET_STRING(name), required);

			if (value != DUK__ABSENT(thr)) {
				return value;
			}
		}
	}
	/* The object of `with` would be the `this` of a call. */
	if (((duk_hobjenv *) scope)->has_this) {
		return NULL;
	}
	return duk__find_global(thr, ((duk_hobjenv *) scope)->target, name, required);
}

/* A global variable that scripts declared, if the heap's guess at its entry is right.  Else NULL. */
DUK__FAST_INLINE duk_tval *duk__guess_global(duk_hthread *thr, duk_hstring *name) {
	duk_heap *heap = thr->heap;
	duk_hobject *scope = duk__outer_scope(thr);
	duk_uint32_t entry = DUK__GUESS(heap, name);
	duk__flash_copy *copy;
	duk_hstring **keys;
	duk_tval *values;

	while (DUK_HOBJECT_IS_DECENV(scope)) {
		scope = DUK__PROTOTYPE_FIELD(heap, scope);
	}
	copy = *duk__flash_place_of_copy(heap, ((duk_hobjenv *) scope)->target);
	if (copy == NULL || entry >= DUK_HOBJECT_GET_ENEXT(&copy->as.object)) {
		return NULL;
	}
	values = DUK__VALUES_OF(heap, &copy->as.object);
	keys = (duk_hstring **) (void *) (values + DUK__SIZE_FIELD(&copy->as.object));
	return keys[entry] == name && DUK__HAS_ATTRIBUTES(keys, DUK__SIZE_FIELD(&copy->as.object), entry,
	                                                  DUK_PROPDESC_FLAG_WRITABLE)
	           ? values + entry
	           : NULL;
}

/* Each variable of an outer function has a number of its own, so at most one scope of the chain has it. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__find_variable(duk_hthread *thr, duk_tval *name,
                                                    duk_small_uint_t required) {
	duk_uint32_t hint = DUK__HINT_OF(name);

	if (DUK__HINT_KIND(hint) == DUK__HINT_VARIABLE) {
		duk_hobject *scope = duk__outer_scope(thr);

		do {
			duk_uint32_t slot = DUK__HINT_NUMBER(hint) - DUK__SHAPE_OF(scope);

			if (slot < DUK_HOBJECT_GET_ENEXT(scope)) {
				return duk__variable_at(thr->heap, scope, slot);
			}
			scope = DUK__PROTOTYPE_FIELD(thr->heap, scope);
		} while (scope != NULL);
	} else if (hint == DUK__GLOBAL_OF_SCRIPTS << 2) {
		duk_tval *value = duk__guess_global(thr, DUK_TVAL_GET_STRING(name));

		if (value != NULL) {
			return value;
		}
	} else if (DUK__HINT_KIND(hint) == DUK__HINT_PRERUN && !required &&
	           !(thr->heap->changed_keys & DUK__KEY_BIT(DUK_TVAL_GET_STRING(name)))) {
		return (duk_tval *) DUK_LOSE_CONST(duk__flash_variables[DUK__HINT_NUMBER(hint)]);
	}
	return duk__find_by_name(thr, name, required);
}

/* Makes the scope on top of the stack that of the running call. */
DUK__FAST_INLINE void duk__pop_into_scope(duk_hthread *thr) {
	duk_tval *top = --thr->valstack_top;
	duk_hobject *scope = DUK_TVAL_GET_OBJECT(top);

	DUK_TVAL_SET_UNDEFINED(top);
	thr->callstack_curr->lex_env = thr->callstack_curr->var_env = scope;
	DUK_HEAPHDR_PREINC_REFCOUNT(&scope->hdr);
}

/* The opcode CLOSURE, for a function in flash that does not call itself by its own name. */
DUK_LOCAL DUK_NOINLINE duk_bool_t duk__push_closure(duk_hthread *thr, duk_uint32_t number) {
	const duk_uint32_t of_flash = DUK_HEAPHDR_FLAG_READONLY | DUK_HEAPHDR_FLAG_REACHABLE;
	duk_activation *call = thr->callstack_curr;
	duk_hobject *model = DUK_HCOMPFUNC_GET_FUNCS_BASE(thr->heap, (duk_hcompfunc *) call->func)[number];
	duk_hcompfunc *closure;
	duk_hobject *scope;

	if (!DUK__FLASH_HOLDS(model) || DUK_HOBJECT_HAS_NAMEBINDING(model)) {
		return 0;
	}
	DUK_ASSERT(DUK_HOBJECT_HAS_NEWENV(model));
	if (call->lex_env == NULL && duk__shape_of_scope(thr->heap, call->func) != DUK__EMPTY_SHAPE) {
		if (duk__push_short_scope(thr, call->func, call->bottom_byteoff) == NULL) {
			return 0;
		}
		duk__pop_into_scope(thr);
	}
	scope = call->lex_env != NULL ? call->lex_env : duk__outer_scope(thr);
	closure = (duk_hcompfunc *) duk__push_new(thr, sizeof(duk_hcompfunc), model->hdr.h_flags & ~of_flash,
	                                          DUK__BUILTIN(thr, DUK_BIDX_FUNCTION_PROTOTYPE));
	duk__flash_share_code(closure, (duk_hcompfunc *) model);
	closure->nregs = ((duk_hcompfunc *) model)->nregs;
	closure->nargs = ((duk_hcompfunc *) model)->nargs;
	DUK_HCOMPFUNC_SET_LEXENV(thr->heap, closure, scope);
	DUK_HCOMPFUNC_SET_VARENV(thr->heap, closure, scope);
	if (!DUK__FLASH_HOLDS(scope)) {
		DUK_HEAPHDR_PREINC_REFCOUNT(&scope->hdr);
		DUK_HEAPHDR_PREINC_REFCOUNT(&scope->hdr);
	}
	return 1;
}

/* Whether duk__make_arguments() can serve a call.  It cannot tie the items to parameters, and a short
 * scope has 16 bits for its place in the value stack.
 */
DUK__FAST_INLINE duk_bool_t duk__has_simple_arguments(duk_hthread *thr, duk_hobject *function) {
	return (DUK_HOBJECT_HAS_STRICT(function) || ((duk_hcompfunc *) function)->nargs == 0) &&
	       duk__shape_of_scope(thr->heap, function) > DUK__EMPTY_SHAPE &&
	       thr->valstack_top - thr->valstack <= DUK_UINT16_MAX;
}

/* Makes the scope and the `arguments` of the call that has just begun, from all values in its frame. */
DUK_LOCAL DUK_NOINLINE void duk__make_arguments(duk_hthread *thr) {
	duk_uint32_t count = (duk_uint32_t) (thr->valstack_top - thr->valstack_bottom);
	duk_hobject *function = thr->callstack_curr->func;
	duk_hobject *scope = duk__push_short_scope(thr, function, thr->callstack_curr->bottom_byteoff);
	duk_hobject *arguments;
	duk_tval *value;

	arguments =
		duk__push_new(thr, sizeof(duk_hobject), DUK__PLAIN_FLAGS(ARGUMENTS) | DUK_HOBJECT_FLAG_ARRAY_PART,
	                  DUK__BUILTIN(thr, DUK_BIDX_OBJECT_PROTOTYPE));
	value = duk__give_table(thr, arguments, 2, count);
	for (duk_uint32_t i = 0; i < count; i++) {
		duk__copy_value(value + i, thr->valstack_bottom + i);
	}
	value = duk__next_entry(thr->heap, arguments, DUK_HTHREAD_STRING_LENGTH(thr), DUK_PROPDESC_FLAGS_WC);
	duk__set_integer(value, count);
	if (DUK_HOBJECT_HAS_STRICT(function)) {
		duk_propvalue *callee = (duk_propvalue *) (void *) duk__next_entry(
			thr->heap, arguments, DUK_HTHREAD_STRING_CALLEE(thr), DUK_PROPDESC_FLAG_ACCESSOR);

		callee->a.get = callee->a.set = DUK__BUILTIN(thr, DUK_BIDX_TYPE_ERROR_THROWER);
	} else {
		duk__copy_value(
			duk__next_entry(thr->heap, arguments, DUK_HTHREAD_STRING_CALLEE(thr), DUK_PROPDESC_FLAGS_WC),
			&thr->callstack_curr->tv_func);
	}
	value = --thr->valstack_top;
	DUK_ASSERT(duk__flash_registers[DUK__SHAPE_OF(scope) + DUK_HOBJECT_GET_ENEXT(scope) - 1] ==
	           DUK__NO_REGISTER);
	DUK_TVAL_SET_TVAL(DUK__VALUES_OF(thr->heap, scope) + DUK_HOBJECT_GET_ENEXT(scope) - 1, value);
	DUK_TVAL_SET_UNDEFINED(value);
	duk__pop_into_scope(thr);
}
