/* Calls and returns for the fast executor.
 *
 * They build the same activations and value stack as Duktape's call handler, so either one can end a call
 * that the other began, and errors, tracebacks and coroutines see no difference.  A call finds this on the
 * stack, and its result replaces the function:
 *
 *     ... | function | this | argument ... |
 *                           ^ the bottom of the new frame
 *
 * `*thr->ptr_curr_pc` is the program counter of the running function, before and after.
 */

#define DUK__BYTE_OFFSET(thr, value)                                                                         \
	((duk_size_t) ((duk_uint8_t *) (value) - (duk_uint8_t *) (thr)->valstack))
#define DUK__AT_OFFSET(thr, offset) ((duk_tval *) (void *) ((duk_uint8_t *) (thr)->valstack + (offset)))

/* A C function of the firmware may push 64 values without asking for room.  Those in flash need far fewer. */
#define DUK__ROOM_OF_BUILT_INS 20

#define DUK__KIND_OF_FUNCTION                                                                                \
	(DUK_HOBJECT_FLAG_COMPFUNC | DUK_HOBJECT_FLAG_NATFUNC | DUK_HOBJECT_FLAG_BOUNDFUNC |                     \
	 DUK_HOBJECT_FLAG_SPECIAL_CALL)

DUK__FAST_INLINE duk_bool_t duk__is_within_limits(duk_hthread *thr) {
	duk_native_stack_check(thr);
	return thr->callstack_top < DUK_USE_CALLSTACK_LIMIT &&
	       thr->heap->call_recursion_depth < thr->heap->call_recursion_limit;
}

/* Whether the fast paths can begin this script function. */
DUK__FAST_INLINE duk_bool_t duk__can_begin(duk_hthread *thr, duk_hobject *function) {
	return DUK_HOBJECT_HAS_CREATEARGS(function) ? duk__has_simple_arguments(thr, function)
	                                            : DUK_HOBJECT_HAS_NEWENV(function);
}

/* Where the frame of a script function ends.  `arguments` is made while all `count` of them are in it. */
DUK__FAST_INLINE duk_size_t duk__end_of_frame(duk_hobject *function, duk_size_t bottom, duk_size_t count) {
	duk_size_t registers = ((duk_hcompfunc *) function)->nregs;

	return bottom +
	       sizeof(duk_tval) * ((registers > count ? registers : count) + DUK_VALSTACK_INTERNAL_EXTRA);
}

/* Gives a sloppy function the global object for `this` if it has none.  Returns false for a primitive. */
DUK__FAST_INLINE duk_bool_t duk__prepare_this(duk_hthread *thr, duk_hobject *function, duk_tval *value) {
	if (DUK_HOBJECT_HAS_STRICT(function) || DUK_TVAL_IS_OBJECT(value)) {
		return 1;
	}
	if (!duk__is_nullish(value)) {
		return 0;
	}
	DUK_TVAL_SET_OBJECT(value, thr->builtins[DUK_BIDX_GLOBAL]);
	DUK_HEAPHDR_INCREF_FAST(thr, &thr->builtins[DUK_BIDX_GLOBAL]->hdr);
	return 1;
}

DUK__FAST_INLINE void duk__push_activation(duk_hthread *thr, duk_activation *call, duk_size_t bottom) {
	call->parent = thr->callstack_curr;
	call->bottom_byteoff = bottom;
	thr->callstack_curr = call;
	thr->callstack_top++;
	thr->valstack_bottom = DUK__AT_OFFSET(thr, bottom);
}

/* The caller has counted the activation's reference to the function. */
DUK__FAST_INLINE void duk__fill_activation(duk_hthread *thr, duk_activation *call, duk_hobject *function,
                                           duk_small_uint_t flags) {
	DUK_TVAL_SET_OBJECT(&call->tv_func, function);
	call->func = function;
	call->var_env = call->lex_env = NULL;
	call->cat = NULL;
	call->flags = flags | (DUK_HOBJECT_HAS_STRICT(function) ? DUK_ACT_FLAG_STRICT : 0);
	call->reserve_byteoff = DUK__BYTE_OFFSET(thr, thr->valstack_end);
}

/* The same as duk__wipe_down_to(), as a call for the places that are less busy. */
DUK_LOCAL DUK_NOINLINE void duk__drop_down_to(duk_hthread *thr, duk_tval *end) {
	duk__wipe_down_to(thr, end);
	thr->valstack_top = end;
}

/* Drops the arguments that the function has no parameters for, and gives it its registers. */
DUK__FAST_INLINE void duk__fit_frame(duk_hthread *thr, duk_uint32_t parameters, duk_uint32_t registers) {
	if (thr->valstack_top > thr->valstack_bottom + parameters) {
		duk__drop_down_to(thr, thr->valstack_bottom + parameters);
	}
	thr->valstack_top = thr->valstack_bottom + registers;
}

/* For a tail call: ends the running function, and moves `this` and the arguments down into its frame. */
DUK_LOCAL DUK_NOINLINE void duk__vacate_frame(duk_hthread *thr, duk_tval *callee) {
	duk_tval *to = thr->valstack_bottom - 1;
	duk_tval *value;

	duk_hthread_activation_unwind_reuse_norz(thr);
	for (value = to; value <= callee; value++) {
		DUK_TVAL_DECREF_NORZ(thr, value);
	}
	for (; value < thr->valstack_top; value++, to++) {
		DUK_TVAL_SET_TVAL(to, value);
	}
	thr->valstack_top = to;
	for (; to < value; to++) {
		DUK_TVAL_SET_UNDEFINED(to);
	}
}

/* Ends the running call.  Its result replaces the function, below its frame. */
DUK__FAST_INLINE void duk__end_call(duk_hthread *thr, duk_tval *result) {
	duk_activation *call = thr->callstack_curr;
	duk_tval *place = thr->valstack_bottom - 2;

	DUK_TVAL_INCREF_FAST(thr, result);
	if (DUK_TVAL_IS_HEAP_ALLOCATED(place)) {
		duk__release_header(thr->heap, DUK_TVAL_GET_HEAPHDR(place));
	}
	DUK_TVAL_SET_TVAL(place, result);
	if (DUK_TVAL_IS_DOUBLE(place)) {
		DUK_TVAL_CHKFAST_INPLACE_SLOW(place);
	}
	if (call->var_env != NULL || call->cat != NULL) {
		duk_hthread_activation_unwind_norz(thr);
	} else {
		thr->callstack_preventcount -= (call->flags & DUK_ACT_FLAG_PREVENT_YIELD) != 0;
		thr->callstack_curr = call->parent;
		thr->callstack_top--;
		call->parent = thr->heap->activation_free;
		thr->heap->activation_free = call;
		DUK_HEAPHDR_DECREF_NORZ_FAST(thr, &call->func->hdr);
	}
	duk__wipe_down_to(thr, place + 1);
}

/* Ends the running call, whose caller is a script function.  Finalizers may run. */
DUK_LOCAL DUK_NOINLINE void duk__return_to_script(duk_hthread *thr, duk_tval *result, duk_instr_t **counter) {
	duk_activation *caller;

	DUK_ASSERT(thr->valstack_bottom - 2 == DUK__AT_OFFSET(thr, thr->callstack_curr->parent->retval_byteoff));
	duk__end_call(thr, result);
	caller = thr->callstack_curr;
	thr->valstack_bottom = DUK__AT_OFFSET(thr, caller->bottom_byteoff);
	thr->valstack_top = thr->valstack_bottom + ((duk_hcompfunc *) caller->func)->nregs;
	thr->valstack_end = DUK__AT_OFFSET(thr, caller->reserve_byteoff);
	thr->ptr_curr_pc = counter;
	*counter = caller->curr_pc;
	DUK_REFZERO_CHECK_FAST(thr);
}

/* What `new` gives if the constructor returns `result`.  NULL for an Error, which Duktape adds a traceback
 * to. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__constructed(duk_hthread *thr, duk_tval *result) {
	if (DUK_TVAL_IS_BUFFER(result) || DUK_TVAL_IS_LIGHTFUNC(result)) {
		return NULL;
	}
	result = DUK_TVAL_IS_OBJECT(result) ? result : thr->valstack_bottom - 1;
	return duk_hobject_prototype_chain_contains(thr, DUK_TVAL_GET_OBJECT(result),
	                                            DUK__BUILTIN(thr, DUK_BIDX_ERROR_PROTOTYPE), 1)
	           ? NULL
	           : result;
}

/* Returns false, and does nothing, if the return goes to C, ends a coroutine or passes a `try`. */
DUK__FAST_INLINE duk_bool_t duk__fast_return(duk_hthread *thr, duk_activation *entry, duk_tval *result) {
	duk_activation *call = thr->callstack_curr;

	if (DUK__FAST_PROBE_TAKES_CALLS || call == entry || call->parent == NULL || call->cat != NULL) {
		return 0;
	}
	if (call->flags & (DUK_ACT_FLAG_CONSTRUCT | DUK_ACT_FLAG_CONSTRUCT_PROXY)) {
		if ((call->flags & DUK_ACT_FLAG_CONSTRUCT_PROXY) ||
		    (result = duk__constructed(thr, result)) == NULL) {
			return 0;
		}
	}
	DUK__FAST_PROBE_RETURN(thr);
	duk__return_to_script(thr, result, thr->ptr_curr_pc);
	return 1;
}

/* Runs the C function whose frame is ready, and returns from it. */
DUK__FAST_INLINE void duk__run_native(duk_hthread *thr, duk_hnatfunc *function) {
	duk_instr_t **counter = thr->ptr_curr_pc;
	duk_ret_t count;

	thr->ptr_curr_pc = NULL;
	thr->callstack_curr->curr_pc = NULL;
	thr->callstack_curr->flags |= DUK_ACT_FLAG_PREVENT_YIELD;
	thr->callstack_preventcount++;
	thr->heap->call_recursion_depth++;
	DUK_REFZERO_CHECK_FAST(thr);
	count = function->func(thr);
	if (count < 0) {
		duk_error_throw_from_negative_rc(thr, count);
	} else if (count > 1) {
		DUK_ERROR_TYPE(thr, DUK_STR_INVALID_CFUNC_RC);
	}
	thr->heap->call_recursion_depth--;
	duk__return_to_script(thr, thr->valstack_top - count, counter);
}

/* Gives the object that `new` made the constructor's prototype.  Returns false if that is not a plain object.
 */
DUK_LOCAL DUK_NOINLINE duk_bool_t duk__set_instance_prototype(duk_hthread *thr, duk_tval *callee) {
	duk_hobject *constructor = DUK_TVAL_GET_OBJECT(callee);
	duk_tval *prototype = duk__find_from_other(thr, constructor, DUK_HTHREAD_STRING_PROTOTYPE(thr), 0);

	if (!DUK_HOBJECT_HAS_CONSTRUCTABLE(constructor) || prototype == NULL || !DUK_TVAL_IS_OBJECT(prototype)) {
		return 0;
	}
	duk_hobject_set_prototype_updref(thr, DUK_TVAL_GET_OBJECT(callee + 1), DUK_TVAL_GET_OBJECT(prototype));
	return 1;
}

/* The items of a dense array or of a simple `arguments`, and their number.  NULL for any other value. */
DUK__FAST_INLINE duk_tval *duk__items_to_apply(duk_hthread *thr, duk_tval *list, duk_uint32_t *count) {
	duk_tval spare;
	duk_tval *length;

	if (!DUK_TVAL_IS_OBJECT(list) || DUK__FLASH_HOLDS(DUK_TVAL_GET_OBJECT(list))) {
		return NULL;
	}
	length = duk__length_of(thr, DUK_TVAL_GET_OBJECT(list), &spare);
	if (length == NULL || !duk__is_unsigned(length)) {
		return NULL;
	}
	*count = duk__low_word(length);
	for (duk_uint32_t i = 0; i < *count; i++) {
		if (duk__find_item(thr->heap, DUK_TVAL_GET_OBJECT(list), i) == NULL) {
			return NULL;
		}
	}
	return *count == 0 ? list : duk__find_item(thr->heap, DUK_TVAL_GET_OBJECT(list), 0);
}

/* Turns a call of call(), apply() or a bound function into that of its target.  Returns false, and does
 * nothing, if the case is not simple.  The function and its arguments are the top of the stack.
 */
DUK_LOCAL DUK_NOINLINE duk_bool_t duk__unwrap_call(duk_hthread *thr, duk_tval *callee) {
	enum { MAGIC_OF_CALL, MAGIC_OF_APPLY };
	duk_hobject *function = DUK_TVAL_GET_OBJECT(callee);
	duk_hboundfunc *bound = DUK_HOBJECT_IS_BOUNDFUNC(function) ? (duk_hboundfunc *) (void *) function : NULL;
	duk_uint32_t given = (duk_uint32_t) (thr->valstack_top - callee - 2);
	duk_uint32_t count = 0;
	duk_tval *items = NULL;
	duk_tval dropped[2];
	duk_tval *value;

	if (bound != NULL) {
		items = bound->args;
		count = (duk_uint32_t) bound->nargs;
	} else if (!DUK_HOBJECT_IS_NATFUNC(function) || given == 0) {
		return 0;
	} else if (((duk_hnatfunc *) function)->magic != MAGIC_OF_CALL &&
	           (((duk_hnatfunc *) function)->magic != MAGIC_OF_APPLY || given != 2 ||
	            (items = duk__items_to_apply(thr, callee + 3, &count)) == NULL)) {
		return 0;
	}
	if (given + count > DUK_BC_A_MAX || count >= (duk_uint32_t) (thr->valstack_end - thr->valstack_top)) {
		return 0;
	}

	DUK_TVAL_SET_TVAL(dropped, callee);
	DUK_TVAL_SET_UNDEFINED(dropped + 1);
	if (bound != NULL) {
		DUK__FAST_PROBE_BOUND_CALL(function);
		DUK_TVAL_SET_TVAL(dropped + 1, callee + 1);
		for (value = thr->valstack_top - 1; value >= callee + 2; value--) {
			DUK_TVAL_SET_TVAL(value + count, value);
		}
		duk__copy_value(callee, &bound->target);
		duk__copy_value(callee + 1, &bound->this_binding);
	} else {
		if (items != NULL) {
			value = --thr->valstack_top;
			DUK_TVAL_SET_TVAL(dropped + 1, value);
			DUK_TVAL_SET_UNDEFINED(value);
		}
		thr->valstack_top--;
		for (value = callee; value < thr->valstack_top; value++) {
			DUK_TVAL_SET_TVAL(value, value + 1);
		}
		DUK_TVAL_SET_UNDEFINED(value);
	}
	thr->valstack_top += count;
	while (count-- > 0) {
		duk__copy_value(callee + 2 + count, items + count);
	}
	DUK_TVAL_DECREF_NORZ(thr, dropped);
	DUK_TVAL_DECREF_NORZ(thr, dropped + 1);
	return 1;
}

/* Starts a script function, or runs a C function to its end, and returns 0.
 *
 * For any other call it returns the instruction for Duktape to run.  It may have done Duktape's first steps
 * by then, which are to drop the registers above the arguments and to unwrap the function.
 */
DUK_LOCAL DUK_NOINLINE duk_instr_t duk__fast_call(duk_hthread *thr, duk_instr_t instruction) {
	duk_tval *callee = thr->valstack_bottom + DUK_DEC_BC(instruction);
	duk_tval *top = callee + 2 + DUK_DEC_A(instruction);
	duk_activation *call = thr->callstack_curr;
	duk_hobject *function;
	duk_small_uint_t flags = 0;
	duk_size_t bottom;
	duk_size_t end;

	if (thr->valstack_top > top) {
		duk__wipe_down_to(thr, top);
	}
	thr->valstack_top = top;
#if defined(DUK_USE_FINALIZER_SUPPORT)
	if (thr->heap->finalize_list != NULL) {
		duk_heap_process_finalize_list(thr->heap);
		return instruction;
	}
#endif
	bottom = DUK__BYTE_OFFSET(thr, callee + 2);
	for (;;) {
		if (DUK__FAST_PROBE_TAKES_CALLS || !DUK_TVAL_IS_OBJECT(callee)) {
			return instruction;
		}
		function = DUK_TVAL_GET_OBJECT(callee);
		if (DUK_HOBJECT_IS_COMPFUNC(function)) {
			if (!duk__can_begin(thr, function)) {
				return instruction;
			}
			end = duk__end_of_frame(function, bottom, DUK_DEC_A(instruction));
			break;
		}
		if ((instruction & DUK_BC_CALL_FLAG_CONSTRUCT) || !(function->hdr.h_flags & DUK__KIND_OF_FUNCTION)) {
			return instruction;
		}
		if ((function->hdr.h_flags & DUK__KIND_OF_FUNCTION) == DUK_HOBJECT_FLAG_NATFUNC) {
			duk_int_t parameters = ((duk_hnatfunc *) function)->nargs;

			end = DUK__FLASH_HOLDS(function) ? DUK__ROOM_OF_BUILT_INS : DUK_VALSTACK_API_ENTRY_MINIMUM;
			end += parameters < 0 ? DUK_DEC_A(instruction) : (duk_size_t) parameters;
			end = bottom + sizeof(duk_tval) * (end + DUK_VALSTACK_INTERNAL_EXTRA);
			break;
		}
		/* Without a limit, `apply` could be applied to itself for ever. */
		if (++flags > DUK__FAST_CHAIN_LENGTH || !duk__unwrap_call(thr, callee)) {
			return instruction;
		}
		instruction = (instruction & ~DUK_BC_SHIFTED_MASK_A) | (duk_instr_t) (thr->valstack_top - callee - 2)
		                                                           << DUK_BC_SHIFT_A;
	}
	if (!duk__is_within_limits(thr) || !duk__prepare_this(thr, function, callee + 1)) {
		return instruction;
	}
	if (thr->heap->activation_free == NULL || end > DUK__BYTE_OFFSET(thr, thr->valstack_alloc_end)) {
		/* In this order, since a collection frees the spare activations and keeps the stack's reserve. */
		duk_valstack_grow_check_throw(thr, end);
		duk_hthread_activation_free(thr, duk_hthread_activation_alloc(thr));
		callee = DUK__AT_OFFSET(thr, bottom) - 2;
	}
	flags = 0;
	if (instruction & DUK_BC_CALL_FLAG_CONSTRUCT) {
		if ((instruction & DUK_BC_CALL_FLAG_TAILCALL) || !duk__set_instance_prototype(thr, callee)) {
			return instruction;
		}
		flags = DUK_ACT_FLAG_CONSTRUCT;
	}

	DUK_HEAPHDR_INCREF_FAST(thr, &function->hdr);
	if ((instruction & DUK_BC_CALL_FLAG_TAILCALL) && DUK_HOBJECT_IS_COMPFUNC(function) &&
	    !DUK_HOBJECT_HAS_NOTAIL(function) &&
	    !(call->flags &
	      (DUK_ACT_FLAG_PREVENT_YIELD | DUK_ACT_FLAG_CONSTRUCT | DUK_ACT_FLAG_CONSTRUCT_PROXY))) {
		DUK__FAST_PROBE_TAIL_CALL(thr);
		duk__vacate_frame(thr, callee);
		end -= bottom - call->bottom_byteoff;
		flags = DUK_ACT_FLAG_TAILCALLED;
	} else {
		call->curr_pc = *thr->ptr_curr_pc;
		call->retval_byteoff = bottom - 2 * sizeof(duk_tval);
		call = thr->heap->activation_free;
		thr->heap->activation_free = call->parent;
		duk__push_activation(thr, call, bottom);
	}
	if (thr->valstack_end < DUK__AT_OFFSET(thr, end)) {
		thr->valstack_end = DUK__AT_OFFSET(thr, end);
	}
	duk__fill_activation(thr, call, function, flags);

	if (DUK_HOBJECT_IS_COMPFUNC(function)) {
		duk_hcompfunc *script = (duk_hcompfunc *) function;

		*thr->ptr_curr_pc = call->curr_pc = DUK_HCOMPFUNC_GET_CODE_BASE(thr->heap, script);
		if (DUK_HOBJECT_HAS_CREATEARGS(function)) {
			duk__make_arguments(thr);
		}
		duk__fit_frame(thr, script->nargs, script->nregs);
		DUK_REFZERO_CHECK_FAST(thr);
	} else {
		duk_hnatfunc *native = (duk_hnatfunc *) function;

		if (native->nargs >= 0) {
			duk__fit_frame(thr, (duk_uint32_t) native->nargs, (duk_uint32_t) native->nargs);
		}
		duk__run_native(thr, native);
	}
	return 0;
}

/* Whether duk__call_from_c() can call the function at this index.  It may give a sloppy one its `this`. */
DUK__FAST_INLINE duk_bool_t duk__is_plain_call_from_c(duk_hthread *thr, duk_idx_t index) {
	duk_tval *callee = thr->valstack_bottom + index;
	duk_hobject *function = DUK_TVAL_IS_OBJECT(callee) ? DUK_TVAL_GET_OBJECT(callee) : NULL;

	return !DUK__FAST_PROBE_TAKES_CALLS && function != NULL && DUK_HOBJECT_IS_COMPFUNC(function) &&
	       thr == thr->heap->curr_thread && thr->state == DUK_HTHREAD_STATE_RUNNING &&
	       (!DUK_HOBJECT_HAS_CREATEARGS(function) || duk__has_simple_arguments(thr, function)) &&
	       duk__is_within_limits(thr) && duk__prepare_this(thr, function, callee + 1);
}

/* Begins that call.  Its variables are not on the C stack while the function runs. */
DUK_LOCAL DUK_NOINLINE void duk__begin_call_from_c(duk_hthread *thr, duk_idx_t index) {
	duk_hobject *function = DUK_TVAL_GET_OBJECT(thr->valstack_bottom + index);
	duk_hcompfunc *script = (duk_hcompfunc *) function;
	duk_size_t bottom = DUK__BYTE_OFFSET(thr, thr->valstack_bottom + index + 2);
	duk_size_t count = (duk_size_t) (thr->valstack_top - thr->valstack_bottom - index - 2);
	duk_activation *call;

	duk_hthread_sync_and_null_currpc(thr);
	thr->heap->call_recursion_depth++;
	duk_valstack_grow_check_throw(thr, duk__end_of_frame(function, bottom, count));
	call = duk_hthread_activation_alloc(thr);
	if (thr->callstack_curr != NULL) {
		thr->callstack_curr->retval_byteoff = bottom - 2 * sizeof(duk_tval);
	}
	duk__push_activation(thr, call, bottom);
	DUK_HEAPHDR_INCREF_FAST(thr, &function->hdr);
	duk__fill_activation(thr, call, function, DUK_ACT_FLAG_PREVENT_YIELD);
	thr->callstack_preventcount++;
	call->curr_pc = DUK_HCOMPFUNC_GET_CODE_BASE(thr->heap, script);
	if (!DUK_HOBJECT_HAS_NEWENV(function)) {
		duk__handle_oldenv_for_call(thr, function, call);
	} else if (DUK_HOBJECT_HAS_CREATEARGS(function)) {
		duk__make_arguments(thr);
	}
	duk__fit_frame(thr, script->nargs, script->nregs);
}

/* Runs a script function for C code, such as a built-in with a callback.  The result replaces the function.
 */
DUK_LOCAL DUK_NOINLINE duk_int_t duk__call_from_c(duk_hthread *thr, duk_idx_t index) {
	duk_size_t end = DUK__BYTE_OFFSET(thr, thr->valstack_end);
	duk_instr_t **counter = thr->ptr_curr_pc;
	duk_tval *place;

	duk__begin_call_from_c(thr, index);
	duk_js_execute_bytecode(thr);
	duk_hthread_activation_unwind_norz(thr);
	place = thr->valstack_bottom - 2;
	duk__release_header(thr->heap, DUK_TVAL_GET_HEAPHDR(place));
	duk__copy_value(place, thr->valstack_top - 1);
	duk__drop_down_to(thr, place + 1);
	thr->valstack_bottom = place - index;
	thr->valstack_end = DUK__AT_OFFSET(thr, end);
	thr->ptr_curr_pc = counter;
	thr->heap->call_recursion_depth--;
	DUK_REFZERO_CHECK_FAST(thr);
	return 0;
}
