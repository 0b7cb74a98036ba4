/* The standard rejects an iteration of `*` or `+` that matches no text.  Duktape repeats it until it reaches a limit.
 *
 * Such a loop ends in a split that jumps back.  The matcher passes on the last iteration that began, and fails if it
 * comes to the end of the same loop at the same place in the text.  An outer loop needs no record of its own: once an
 * inner iteration has ended, the outer one is not empty either.
 */

//@ find
duk_uint32_t steps_limit;
//@ after
	const duk_uint8_t *loop_pc;
	const duk_uint8_t *loop_sp;

//@ find
DUK_LOCAL const duk_uint8_t *duk__match_regexp(duk_re_matcher_ctx *re_ctx, const duk_uint8_t *pc, const duk_uint8_t *sp) {
//@ replace
/* The iteration is passed in the context, since two more arguments would take C stack at each level. */
DUK_LOCAL duk_re_matcher_ctx *duk__in_loop(duk_re_matcher_ctx *re_ctx, const duk_uint8_t *pc, const duk_uint8_t *sp) {
	re_ctx->loop_pc = pc;
	re_ctx->loop_sp = sp;
	return re_ctx;
}

DUK_LOCAL const duk_uint8_t *duk__match_regexp(duk_re_matcher_ctx *re_ctx, const duk_uint8_t *pc, const duk_uint8_t *sp) {
	const duk_uint8_t *loop_pc = re_ctx->loop_pc;
	const duk_uint8_t *loop_sp = re_ctx->loop_sp;

//@ in duk__match_regexp
//@ find all
sub_sp = duk__match_regexp(re_ctx,
//@ replace
sub_sp = duk__match_regexp(duk__in_loop(re_ctx, loop_pc, loop_sp),

//@ find
duk__match_regexp(&re_ctx,
//@ replace
duk__match_regexp(duk__in_loop(&re_ctx, NULL, NULL),

//@ note A lazy loop tries what follows it first.

//@ find
case DUK_REOP_SPLIT1: {...skip = duk__bc_get_i32(re_ctx, &pc);...pc += skip;
//@ replace
case DUK_REOP_SPLIT1: {...skip = duk__bc_get_i32(re_ctx, &pc);
			if (pc == loop_pc && sp == loop_sp) {
				goto fail;
			}...if (skip < 0) {
				loop_pc = pc;
				loop_sp = sp;
			}
			pc += skip;

//@ note A greedy loop tries another iteration first.

//@ find
case DUK_REOP_SPLIT2: {...sub_sp = duk__match_regexp(duk__in_loop(re_ctx, loop_pc, loop_sp), pc + skip, sp);
//@ replace
case DUK_REOP_SPLIT2: {...if (pc == loop_pc && sp == loop_sp) {
				goto fail;
			}
			sub_sp = duk__match_regexp(duk__in_loop(re_ctx, skip < 0 ? pc : loop_pc, skip < 0 ? sp : loop_sp), pc + skip, sp);
