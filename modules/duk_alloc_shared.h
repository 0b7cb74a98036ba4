/* Shares one allocator between threads: a lock round the unlocked core, and allocation that can wait.
 *
 * Waiters are served in no set order, so small requests can starve a large one.
 * Compile duk_alloc_shared.c, and supply a port or use duk_alloc_posix.h.
 */
#if !defined(DUK_ALLOC_SHARED_H_INCLUDED)
#define DUK_ALLOC_SHARED_H_INCLUDED

#include "duk_alloc_wrapper.h"

#if defined(__cplusplus)
extern "C" {
#endif

/* A mutex and a condition variable.  Each function gets the `context` given to init. */
typedef struct {
	void (*lock)(void *context);
	void (*unlock)(void *context);
	/* Unlocks, sleeps until woken or until `deadline` (NULL: none), and locks again.
	 * Returns 0 if the deadline has passed.  May return early.
	 */
	int (*wait)(void *context, const void *deadline);
	/* Called with the lock held. */
	void (*wake_all)(void *context);
} duk_pool_port;

typedef struct {
	void *udata; /* of the core; call it directly only with the port's lock held */
	duk__pool_wrapper duk__wrapper;
	const duk_pool_port *duk__port;
	void *duk__context;
	unsigned int duk__waiters;
	int duk__is_shut_down;
} duk_pool_shared;

typedef struct {
	size_t total_bytes; /* of all blocks, used and free */
	size_t free_bytes;
	size_t largest_free;
	void *base;
	size_t size;       /* of the region, from `base` */
	size_t block_size; /* if the table is one pool; else 0 */
} duk_pool_info;

/* Wraps the `udata` of any init, and returns `shared` as the udata of the hooks below. */
void *duk_alloc_shared_init(duk_pool_shared *shared, void *udata, const duk_pool_port *port, void *context);

/* Duktape's hooks, and the way to try without waiting.  They lock, but never wait for memory. */
void *duk_alloc_shared(void *udata, duk_size_t size);
void *duk_realloc_shared(void *udata, void *ptr, duk_size_t size);
void duk_free_shared(void *udata, void *ptr);

/* Waits for room until the absolute `deadline`, whose type is the port's, or with NULL for ever.
 * Returns NULL then, after a shutdown, and at once for a size that an empty heap could not serve.
 */
void *duk_alloc_shared_wait(duk_pool_shared *shared, size_t size, const void *deadline);

int duk_alloc_shared_has_waiters(duk_pool_shared *shared);

/* Time: linear in the blocks, with the lock held. */
void duk_alloc_shared_get_info(duk_pool_shared *shared, duk_pool_info *info);

/* Releases all waiters with NULL, and returns when none is left.
 * From then on allocation and growth fail, and blocks can still be shrunk and freed.
 */
void duk_alloc_shared_shut_down(duk_pool_shared *shared);

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_SHARED_H_INCLUDED */
