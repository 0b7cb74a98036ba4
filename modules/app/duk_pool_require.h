/* CommonJS `require`.  Every id was resolved when the folder was built, so the device needs no paths.
 * Modules are numbered from 1; as `from`, 0 stands for the scripts.
 */
#if !defined(DUK_POOL_REQUIRE_H_INCLUDED)
#define DUK_POOL_REQUIRE_H_INCLUDED

#include "duktape.h"

/* Its magic is the `from` of its ids. */
duk_ret_t duk__pool_require(duk_context *ctx);

/* False if the heap has no room for the global. */
duk_bool_t duk__pool_define_require(duk_context *ctx);

/* duk_pool_modules.c defines the rest. */
/* Defines `require` if a script names it.  Otherwise the linker drops its code. */
duk_bool_t duk__pool_set_up_modules(duk_context *ctx);
/* 0 for an unknown id. */
int duk__pool_find_module(int from, const char *id);
/* NULL if no script would look at the module's `id`, `filename` or `parent`. */
const char *duk__pool_module_name(int module);
/* Pushes function (exports, require, module).  If it was prerun, pushes `module`, or nothing if that was left
 * out. */
void duk__pool_push_numbered_module(duk_context *ctx, int module);
/* As duk_compile() of a function. */
void duk__pool_compile_module(duk_context *ctx);

#endif
