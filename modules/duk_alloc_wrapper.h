/* Lets code that is handed a udata tell a wrapper's from the allocator's own.  Private to modules/. */
#if !defined(DUK_ALLOC_WRAPPER_H_INCLUDED)
#define DUK_ALLOC_WRAPPER_H_INCLUDED

#include "duk_alloc_pool.h"

#if defined(__cplusplus)
extern "C" {
#endif

/* In a wrapper's state this lies where a duk_pool_global has `duk__start`, which is never NULL. */
typedef struct {
	char *no_start;
	/* The wrapper's own hook, which allocates and frees too. */
	void *(*realloc_hook)(void *udata, void *ptr, duk_size_t size);
} duk__pool_wrapper;

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_WRAPPER_H_INCLUDED */
