/* In `x + f()`, Duktape reads a local x only after the call, which may have changed it.  modules/standard has the
 * compiler copy the variable first, where that can matter.
 */

//@ find
DUK_LOCAL void duk__expr_led(duk_compiler_ctx *comp_ctx, duk_ivalue *left, duk_ivalue *res) {
//@ before
#include "duk_pool_operand_order.h"

//@ in duk__expr_led
//@ find
duk__expr_toplain(comp_ctx, res, args & 0xff /*rbp_flags*/);
//@ replace
duk__compile_right_operand(comp_ctx, left, res, args & 0xff);
