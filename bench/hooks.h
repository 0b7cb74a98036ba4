/* An allocator under test is a shared library that exports duk_alloc_pool,
 * duk_realloc_pool and duk_free_pool.  If it exports `void *bench_open(void)`,
 * that is called once and gives the udata.
 */
#if !defined(BENCH_HOOKS_H_INCLUDED)
#define BENCH_HOOKS_H_INCLUDED

#include <dlfcn.h>

#include "check.h"

typedef struct {
	void *(*alloc)(void *udata, size_t size);
	void *(*realloc)(void *udata, void *ptr, size_t size);
	void (*free)(void *udata, void *ptr);
	void *udata;
} hook_set;

/* ISO C has no cast from an object pointer to a function pointer. */
static inline int load_function(void *library, const char *name, void *function) {
	void *address = dlsym(library, name);
	memcpy(function, (const void *) &address, sizeof(address));
	return address != NULL;
}

static inline hook_set load_hooks(const char *path) {
	void *library = dlopen(path, RTLD_NOW);
	void *(*open)(void);
	hook_set hooks;

	CHECK(library != NULL);
	CHECK(load_function(library, "duk_alloc_pool", (void *) &hooks.alloc));
	CHECK(load_function(library, "duk_realloc_pool", (void *) &hooks.realloc));
	CHECK(load_function(library, "duk_free_pool", (void *) &hooks.free));
	hooks.udata = load_function(library, "bench_open", (void *) &open) ? open() : NULL;
	return hooks;
}

#endif
