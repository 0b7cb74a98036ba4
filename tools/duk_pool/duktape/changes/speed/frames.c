/* Each callback from a built-in, such as forEach(), stacks another frame of the executor and two of the call handler.
 * Compilers merge what is called once into them, and its variables with it.  What is rare stays apart.
 */

//@ find
#define DUK_EXEC_NOINLINE_PERF #else
//@ replace
#define DUK_EXEC_NOINLINE_PERF DUK_NOINLINE
#else

//@ in duk__vm_arith_add duk__vm_arith_binary_op duk__vm_arith_unary_op duk__vm_bitwise_binary_op duk__vm_bitwise_not
//@ in duk__prepost_incdec_reg_helper duk__prepost_incdec_var_helper
//@ find
DUK_EXEC_ALWAYS_INLINE_PERF
//@ replace
DUK_NOINLINE

//@ in duk__handle_createargs_for_call duk__resolve_target_func_and_this_binding duk__call_setup_act_attempt_tailcall
//@ in duk__handle_executor_error
//@ find first
DUK_LOCAL
//@ replace
DUK_LOCAL DUK_NOINLINE

//@ in duk__declvar_helper duk__delvar_helper
//@ find first
duk_bool_t
//@ replace
DUK_NOINLINE duk_bool_t
