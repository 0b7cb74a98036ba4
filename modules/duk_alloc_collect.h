/* Makes Duktape collect garbage before the region is full, while the survivors still lie close together.
 *
 * Give DUK_ALLOC_POOL_COLLECT_EARLY to `duk-pool configure`, which adds one function to duktape.c, and
 * compile duk_alloc_collect.c.  The hooks refuse no request for this.  They run down Duktape's own
 * countdown to its next collection, which then comes where Duktape knows it to be safe.
 */
#if !defined(DUK_ALLOC_COLLECT_H_INCLUDED)
#define DUK_ALLOC_COLLECT_H_INCLUDED

#include "duk_alloc_pool.h"

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
#if defined(__cplusplus)
extern "C" {
#endif

/* From now until its heap is destroyed, `ctx` collects whenever `percent` of the bytes that were free
 * after its last collection are in use.  0 turns that off, and so does 100 or more.
 *
 * `udata` is that of init, not a wrapper's, and no other thread may allocate from it.  One heap at a time
 * collects early.  Nothing happens if `ctx` lies in another region, or without DUK_USE_VOLUNTARY_GC.
 */
void duk_alloc_pool_collect_early(void *udata, duk_context *ctx, unsigned int percent);

/* For the allocator alone: a block of `capacity` bytes begins or ends.  The first returns `block`. */
void *duk__collect_count_new(duk_pool_global *global, void *block, size_t capacity);
void duk__collect_count_freed(duk_pool_global *global, const char *block, size_t capacity);

/* In duktape.c: how many allocations are left until the heap collects, or NULL if it never does. */
duk_int_t *duk__pool_countdown_of(duk_context *ctx);

#if defined(__cplusplus)
}
#endif
#endif /* DUK_ALLOC_POOL_COLLECT_EARLY */

#endif /* DUK_ALLOC_COLLECT_H_INCLUDED */
