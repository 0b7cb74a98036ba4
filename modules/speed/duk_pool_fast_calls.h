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

/* Whether a frame that ends at `end` needs no allocation and meets no limit. */
DUK__FAST_INLINE duk_bool_t duk__has_room_for_call(duk_hthread *thr, duk_size_t end) {
	duk_heap *heap = thr->heap;

	duk_native_stack_check(thr);
	return heap->activation_free != NULL && end <= DUK__BYTE_OFFSET(thr, thr->valstack_alloc_end) &&
	       thr->callstack_top < DUK_USE_CALLSTACK_LIMIT &&
	       heap->call_recursion_depth < heap->call_recursion_limit;
}

DUK__FAST_INLINE duk_activation *duk__push_activation(duk_hthread *thr, duk_size_t bottom) {
	duk_activation *caller = thr->callstack_curr;
	duk_activation *call = thr->heap->activation_free;

	thr->heap->activation_free = call->parent;
	caller->curr_pc = *thr->ptr_curr_pc;
	caller->retval_byteoff = bottom - 2 * sizeof(duk_tval);
	call->parent = caller;
	call->bottom_byteoff = bottom;
	thr->callstack_curr = call;
	thr->callstack_top++;
	thr->valstack_bottom = DUK__AT_OFFSET(thr, bottom);
	return call;
}

/* For a tail call: ends the running function, and moves `this` and the arguments down into its frame. */
DUK_LOCAL DUK_NOINLINE void duk__vacate_frame(duk_hthread *thr, duk_tval *callee) {
	duk_tval *to = thr->valstack_bottom - 1;
	duk_tval *value;

	duk_hthread_activation_unwind_reuse_norz(thr);
	for (value = to; value <= callee; value++) {
		DUK_TVAL_DECREF_NORZ_FAST(thr, value);
	}
	for (; value < thr->valstack_top; value++, to++) {
		DUK_TVAL_SET_TVAL(to, value);
	}
	thr->valstack_top = to;
	for (; to < value; to++) {
		DUK_TVAL_SET_UNDEFINED(to);
	}
}

/* Ends the running call, whose caller is a script function.  Finalizers may run. */
DUK_LOCAL DUK_NOINLINE void duk__return_to_script(duk_hthread *thr, duk_tval *result, duk_instr_t **counter) {
	duk_activation *call = thr->callstack_curr;
	duk_activation *caller = call->parent;
	duk_tval *place = thr->valstack_bottom - 2;

	DUK_ASSERT(place == DUK__AT_OFFSET(thr, caller->retval_byteoff));
	DUK_TVAL_INCREF_FAST(thr, result);
	DUK_TVAL_DECREF_NORZ_FAST(thr, place);
	DUK_TVAL_SET_TVAL(place, result);
	if (DUK_TVAL_IS_DOUBLE(place)) {
		DUK_TVAL_CHKFAST_INPLACE_SLOW(place);
	}
	if (call->var_env != NULL || call->cat != NULL) {
		duk_hthread_activation_unwind_norz(thr);
	} else {
		thr->callstack_preventcount -= (call->flags & DUK_ACT_FLAG_PREVENT_YIELD) != 0;
		thr->callstack_curr = caller;
		thr->callstack_top--;
		call->parent = thr->heap->activation_free;
		thr->heap->activation_free = call;
		DUK_HEAPHDR_DECREF_NORZ_FAST(thr, &call->func->hdr);
	}
	duk__wipe_down_to(thr, place + 1);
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
	duk_tval *prototype = duk__fast_find(thr, constructor, DUK_HTHREAD_STRING_PROTOTYPE(thr), 0);

	if (!DUK_HOBJECT_HAS_CONSTRUCTABLE(constructor) || prototype == NULL || !DUK_TVAL_IS_OBJECT(prototype)) {
		return 0;
	}
	duk_hobject_set_prototype_updref(thr, DUK_TVAL_GET_OBJECT(callee + 1), DUK_TVAL_GET_OBJECT(prototype));
	return 1;
}

/* Function.prototype.call() only moves its `this` and its arguments down by one. */
DUK__FAST_INLINE duk_bool_t duk__is_function_call(duk_hobject *function) {
	return DUK_HOBJECT_HAS_SPECIAL_CALL(function) && DUK_HOBJECT_IS_NATFUNC(function) &&
	       ((duk_hnatfunc *) function)->magic == 0;
}

/* Starts a script function, or runs a C function to its end, and returns 0.
 *
 * For any other call it returns the instruction for Duktape to run.  It may have done Duktape's first steps
 * by then, which are to drop the registers above the arguments and to take call() away.
 */
DUK_LOCAL DUK_NOINLINE duk_instr_t duk__fast_call(duk_hthread *thr, duk_instr_t instruction) {
	const duk_uint32_t kind = DUK_HOBJECT_FLAG_COMPFUNC | DUK_HOBJECT_FLAG_NATFUNC | DUK_HOBJECT_FLAG_NEWENV |
	                          DUK_HOBJECT_FLAG_CREATEARGS | DUK_HOBJECT_FLAG_SPECIAL_CALL;
	duk_tval *callee = thr->valstack_bottom + DUK_DEC_BC(instruction);
	duk_tval *top = callee + 2 + DUK_DEC_A(instruction);
	duk_activation *call = thr->callstack_curr;
	duk_hobject *function;
	duk_bool_t is_script;
	duk_int_t arguments;
	duk_int_t registers;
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
	for (;;) {
		if (!DUK_TVAL_IS_OBJECT(callee)) {
			return instruction;
		}
		function = DUK_TVAL_GET_OBJECT(callee);
		if (!duk__is_function_call(function) || (instruction & DUK_BC_CALL_FLAG_CONSTRUCT) ||
		    DUK_DEC_A(instruction) == 0) {
			break;
		}
		duk_remove_unsafe(thr, (duk_idx_t) DUK_DEC_BC(instruction));
		instruction -= DUK_ENC_OP_A(0, 1);
	}

	is_script = (function->hdr.h_flags & kind) == (DUK_HOBJECT_FLAG_COMPFUNC | DUK_HOBJECT_FLAG_NEWENV);
	bottom = DUK__BYTE_OFFSET(thr, callee + 2);
	if (is_script) {
		arguments = ((duk_hcompfunc *) function)->nargs;
		registers = ((duk_hcompfunc *) function)->nregs;
		end = bottom + sizeof(duk_tval) * ((duk_size_t) registers + DUK_VALSTACK_INTERNAL_EXTRA);
	} else if ((function->hdr.h_flags & kind & ~DUK_HOBJECT_FLAG_NEWENV) == DUK_HOBJECT_FLAG_NATFUNC &&
	           !(instruction & DUK_BC_CALL_FLAG_CONSTRUCT)) {
		arguments = ((duk_hnatfunc *) function)->nargs;
		registers = arguments = arguments < 0 ? (duk_int_t) DUK_DEC_A(instruction) : arguments;
		end = bottom + sizeof(duk_tval) * ((duk_size_t) registers + DUK_VALSTACK_API_ENTRY_MINIMUM +
		                                   DUK_VALSTACK_INTERNAL_EXTRA);
	} else {
		return instruction;
	}
	if (DUK__FAST_PROBE_TAKES_CALLS || !duk__has_room_for_call(thr, end)) {
		return instruction;
	}
	if (instruction & DUK_BC_CALL_FLAG_CONSTRUCT) {
		if ((instruction & DUK_BC_CALL_FLAG_TAILCALL) || !duk__set_instance_prototype(thr, callee)) {
			return instruction;
		}
		flags = DUK_ACT_FLAG_CONSTRUCT;
	}
	if (DUK_HOBJECT_HAS_STRICT(function)) {
		flags |= DUK_ACT_FLAG_STRICT;
	} else if (duk__is_nullish(callee + 1)) {
		DUK_TVAL_SET_OBJECT(callee + 1, thr->builtins[DUK_BIDX_GLOBAL]);
		DUK_TVAL_INCREF_FAST(thr, callee + 1);
	} else if (!DUK_TVAL_IS_OBJECT(callee + 1)) {
		return instruction;
	}

	DUK_HEAPHDR_INCREF_FAST(thr, &function->hdr);
	if ((instruction & DUK_BC_CALL_FLAG_TAILCALL) && is_script && !DUK_HOBJECT_HAS_NOTAIL(function) &&
	    !(call->flags &
	      (DUK_ACT_FLAG_PREVENT_YIELD | DUK_ACT_FLAG_CONSTRUCT | DUK_ACT_FLAG_CONSTRUCT_PROXY))) {
		DUK__FAST_PROBE_TAIL_CALL(thr);
		duk__vacate_frame(thr, callee);
		end -= bottom - call->bottom_byteoff;
		flags |= DUK_ACT_FLAG_TAILCALLED;
	} else {
		call = duk__push_activation(thr, bottom);
	}
	DUK_TVAL_SET_OBJECT(&call->tv_func, function);
	call->func = function;
	call->var_env = call->lex_env = NULL;
	call->cat = NULL;
	call->flags = flags;
	if (thr->valstack_end < DUK__AT_OFFSET(thr, end)) {
		thr->valstack_end = DUK__AT_OFFSET(thr, end);
	}
	call->reserve_byteoff = DUK__BYTE_OFFSET(thr, thr->valstack_end);
	if ((duk_int_t) DUK_DEC_A(instruction) > arguments) {
		duk__wipe_down_to(thr, thr->valstack_bottom + arguments);
	}
	thr->valstack_top = thr->valstack_bottom + registers;

	if (is_script) {
		*thr->ptr_curr_pc = call->curr_pc =
			DUK_HCOMPFUNC_GET_CODE_BASE(thr->heap, (duk_hcompfunc *) function);
		DUK_REFZERO_CHECK_FAST(thr);
	} else {
		duk__run_native(thr, (duk_hnatfunc *) function);
	}
	return 0;
}
