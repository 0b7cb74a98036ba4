/* Runs the scripts that duk-pool compiled into flash. */
#if !defined(DUK_POOL_FLASH_H_INCLUDED)
#define DUK_POOL_FLASH_H_INCLUDED

#include "duktape.h"

#if defined(__cplusplus)
extern "C" {
#endif

/* Pushes a function that runs the script of this name, such as "main.js", in the thread's global scope.
 * Returns false, with nothing pushed, if there is no such script.  Throws if the heap is full.
 */
duk_bool_t duk_pool_push_script(duk_context *ctx, const char *name);

/* The same for a module: pushes its `function (exports, require, module)`, or if it was prerun, its `module`.
 */
duk_bool_t duk__pool_push_module(duk_context *ctx, const char *name);

/* As duk_compile() of a function, but throws if the compiler was stripped, and does not link it in. */
void duk__pool_compile_function(duk_context *ctx);

#if defined(__cplusplus)
}
#endif

#endif
