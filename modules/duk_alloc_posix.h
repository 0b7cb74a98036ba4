/* The POSIX threads port of duk_alloc_shared.h.
 *
 * A deadline is a `struct timespec` on CLOCK_MONOTONIC, so setting the date does not move it.
 */
#if !defined(DUK_ALLOC_POSIX_H_INCLUDED)
#define DUK_ALLOC_POSIX_H_INCLUDED

#include <pthread.h>

#include "duk_alloc_shared.h"

#if defined(__cplusplus)
extern "C" {
#endif

/* The port's context. */
typedef struct {
	pthread_mutex_t mutex;
	pthread_cond_t changed;
} duk_pool_posix;

extern const duk_pool_port duk_pool_posix_port;

/* Returns 0, or the error number from pthreads. */
int duk_alloc_posix_init(duk_pool_posix *posix);

/* No thread may be using the allocator. */
void duk_alloc_posix_destroy(duk_pool_posix *posix);

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_POSIX_H_INCLUDED */
