/* Says why a call failed.  Define DUK_ALLOC_POOL_DIAGNOSTICS, compile
 * duk_alloc_diagnostics.c, and set the global's `on_problem` after init.
 *
 * The hook runs inside the failing call, with the heap consistent.  It may use
 * the queries, but must not allocate or free.  A request for 0 bytes is no problem.
 */
#if !defined(DUK_ALLOC_DIAGNOSTICS_H_INCLUDED)
#define DUK_ALLOC_DIAGNOSTICS_H_INCLUDED

#include "duk_alloc_pool.h"

#if defined(__cplusplus)
extern "C" {
#endif

typedef enum {
	/* Failures, counted in `failure_count`.  Duktape answers them with a collection. */
	DUK_POOL_TOO_LARGE,  /* for any block, even in an empty heap */
	DUK_POOL_EXHAUSTED,  /* the pools that fit are empty, and the arena has too few free bytes */
	DUK_POOL_FRAGMENTED, /* the arena has the bytes, but not in one block */

	/* Faults, counted in `fault_count`.  Only DUK_ALLOC_POOL_CHECKED finds them.
	 * The call that meets one changes nothing, and returns NULL if it returns a pointer.
	 */
	DUK_POOL_DOUBLE_FREE,
	DUK_POOL_FOREIGN_POINTER,
	DUK_POOL_INTERIOR_POINTER,
	DUK_POOL_OVERRUN,
	DUK_POOL_WRITE_AFTER_FREE
} duk_pool_cause;

typedef struct duk_pool_problem {
	duk_pool_cause cause;
	size_t size;         /* failures: what was asked */
	size_t largest_free; /* failures: the largest request that would succeed now */
	const void *ptr;     /* faults: the bad pointer or the damaged block */
} duk_pool_problem;

const char *duk_alloc_pool_cause_text(duk_pool_cause cause);

/* For the allocator alone. */
void duk__pool_report_failure(duk_pool_global *global, size_t size, size_t largest_free);

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_DIAGNOSTICS_H_INCLUDED */
