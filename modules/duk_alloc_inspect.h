/* A structural check of an allocator, and a walk over its blocks.
 *
 * Neither writes anything.  Both end, and read only the region and the state
 * structs, whatever those hold; they trust only the global's `states` and `num_pools`.
 */
#if !defined(DUK_ALLOC_INSPECT_H_INCLUDED)
#define DUK_ALLOC_INSPECT_H_INCLUDED

#include "duk_alloc_pool.h"

#if defined(__cplusplus)
extern "C" {
#endif

typedef struct {
	void *ptr;
	size_t size; /* of the whole block, not of the request */
	int row;
	int is_free; /* also while it waits in the arena's cache */
} duk_pool_block;

/* Must not call the allocator. */
typedef void (*duk_pool_visitor)(void *context, const duk_pool_block *block);

/* Returns NULL if all bookkeeping agrees, else what is wrong.  A checked build
 * also looks for overruns and writes after free.  Time: linear in the region.
 */
const char *duk_alloc_pool_check(void *udata);

/* Visits every block in address order and returns NULL.  If the bookkeeping is
 * corrupt it visits none and returns what is wrong.  Time: that of the check,
 * plus a pass over a pool's free list for each 1,024 of its blocks.
 */
const char *duk_alloc_pool_walk(void *udata, duk_pool_visitor visit, void *context);

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_INSPECT_H_INCLUDED */
