/* Each callback from a built-in, such as forEach(), stacks another frame of the executor and two of the call handler.
 * Compilers merge what is called once into them, and its variables with it.  What is rare stays apart.
 */

//@ find
#define DUK_EXEC_ALWAYS_INLINE_PERF #define DUK_EXEC_NOINLINE_PERF
//@ replace
#define DUK_EXEC_ALWAYS_INLINE_PERF DUK_NOINLINE
#define DUK_EXEC_NOINLINE_PERF DUK_NOINLINE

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
