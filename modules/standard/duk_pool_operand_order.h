/* Keeps the left operand of an operator from being changed by the right one.  This goes into Duktape's
 * compiler.
 *
 * A local variable is a register, which the operator's instruction reads in place.  Copying it every time
 * would be slow.  So the compiler's first pass notes the right operands that call or assign, and the second
 * pass copies the variable before those.
 */

enum { DUK__OPERAND_CALLS = 1, DUK__OPERAND_ASSIGNS = 2 };

/* For the code from `pc` on.  In the first pass, every variable is assigned by its name. */
DUK_LOCAL duk_uint_t duk__effects_since(duk_compiler_ctx *comp_ctx, duk_int_t pc) {
	duk_uint_t effects = 0;

	for (; pc < duk__get_current_pc(comp_ctx); pc++) {
		duk_uint_t opcode = DUK_DEC_OP(duk__get_instr_ptr(comp_ctx, pc)->ins);
		if (opcode == DUK_OP_PUTVAR || (opcode >= DUK_OP_PREINCV && opcode <= DUK_OP_POSTDECV)) {
			effects |= DUK__OPERAND_ASSIGNS;
		} else if (opcode >= DUK_OP_CALL0 && opcode <= DUK_OP_CALL15) {
			effects |= DUK__OPERAND_CALLS;
		}
	}
	return effects;
}

/* The list of inner functions lasts for both passes.  It holds the notes, under keys that are no indexes. */
DUK_LOCAL void duk__compile_right_operand(duk_compiler_ctx *comp_ctx, duk_ivalue *left, duk_ivalue *right,
                                          duk_small_uint_t binding) {
	duk_hthread *thr = comp_ctx->thr;
	duk_compiler_func *function = &comp_ctx->curr_func;
	duk_int_t key = -(duk_int_t) comp_ctx->curr_token.start_offset;
	duk_int_t start = duk__get_current_pc(comp_ctx);
	duk_bool_t is_register = left->x1.t == DUK_ISPEC_REGCONST;
	duk_uint_t effects;

	if (is_register && !function->in_scanning) {
		/* A call can reach a local variable only by way of a closure or eval. */
		duk_bool_t is_shared = function->may_direct_eval || duk_get_length(thr, function->funcs_idx) > 0;
		duk_push_int(thr, key);
		duk_get_prop(thr, function->funcs_idx);
		effects = duk_get_uint(thr, -1);
		duk_pop(thr);
		if (effects & (is_shared ? DUK__OPERAND_CALLS | DUK__OPERAND_ASSIGNS : DUK__OPERAND_ASSIGNS)) {
			duk__ivalue_totempconst(comp_ctx, left);
		}
	}
	duk__expr_toplain(comp_ctx, right, binding);
	effects = is_register && function->in_scanning ? duk__effects_since(comp_ctx, start) : 0;
	if (effects != 0) {
		duk_push_int(thr, key);
		duk_push_uint(thr, effects);
		duk_put_prop(thr, function->funcs_idx);
	}
}
