/* The interface of a folder that `duk-pool build` wrote: one heap, in a region that was proved for its
 * scripts. */
#if !defined(DUK_POOL_APP_H_INCLUDED)
#define DUK_POOL_APP_H_INCLUDED

#include "duktape.h"

#if defined(__cplusplus)
extern "C" {
#endif

/* Creates the heap in the folder's own region, with `require` if a script uses it.  NULL if that fails.
 * There is one region: call duk_destroy_heap() before calling this again.
 */
duk_context *duk_pool_create_heap(duk_fatal_function on_fatal);

/* Pushes a function that runs the script of this name, such as "main.js"; call it with no arguments.
 * Returns false, with nothing pushed, if there is no such script.  Throws if the heap is full.
 */
duk_bool_t duk_pool_push_script(duk_context *ctx, const char *name);

#if defined(__cplusplus)
}
#endif

#endif
