/* What the checked build does at each step of a call.  Private to the allocator. */
#if !defined(DUK_ALLOC_CHECKED_H_INCLUDED)
#define DUK_ALLOC_CHECKED_H_INCLUDED

#include "duk_alloc_pool.h"

#if defined(DUK_ALLOC_POOL_CHECKED)
#if defined(__cplusplus)
extern "C" {
#endif

/* Poisons the free memory of a new heap. */
void duk__checked_init(duk_pool_global *global);

/* These prove sound what the call would touch, or report a fault and return 0.  0 bytes and NULL pass. */
int duk__checked_may_take(duk_pool_global *global, size_t capacity);
int duk__checked_may_free(duk_pool_global *global, void *ptr);

/* Guards the slack, which is what follows the first `size` bytes of a block, and records its length. */
void duk__checked_seal(char *block, size_t size, size_t capacity);
/* That length; 0 if the block has no such record. */
size_t duk__checked_slack(const char *block, size_t capacity);

/* Call it just before the block, which may be NULL, is freed. */
void duk__checked_poison(duk_pool_global *global, char *block, size_t capacity);

/* Looks at every block of a heap whose bookkeeping is sound, and returns NULL or the fault. */
const char *duk__checked_audit(const duk_pool_global *global);

#if defined(__cplusplus)
}
#endif
#endif /* DUK_ALLOC_POOL_CHECKED */

#endif /* DUK_ALLOC_CHECKED_H_INCLUDED */
