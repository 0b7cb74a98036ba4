/* Duktape compiles `[a, b] = [b, a]` to an instruction that throws.  As a syntax error, it goes to the transpiler. */

//@ find all
duk__emit_op_only(comp_ctx, DUK_OP_INVLHS);
//@ replace
DUK_ERROR_SYNTAX(comp_ctx->thr, "invalid assignment target");
