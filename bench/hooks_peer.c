/* A library for hooks.h: glibc, or with a switch mimalloc or hooks that do nothing. */
#include <stdlib.h>

#if defined(BENCH_MIMALLOC)
#include <mimalloc.h>
#define malloc mi_malloc
#define realloc mi_realloc
#define free mi_free
#elif defined(BENCH_EMPTY)
#define malloc(size) ((void *) (size))
#define realloc(ptr, size) ((void) (size), (ptr))
#define free(ptr) ((void) (ptr))
#endif

void *duk_alloc_pool(void *udata, size_t size) {
	(void) udata;
	return malloc(size);
}

void *duk_realloc_pool(void *udata, void *ptr, size_t size) {
	(void) udata;
	return realloc(ptr, size);
}

void duk_free_pool(void *udata, void *ptr) {
	(void) udata;
	free(ptr);
}
