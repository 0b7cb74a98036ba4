/* This call takes no fatal handler, and Duktape's own is silent.  Only its callers link stdio. */

//@ find
duk_create_heap(NULL, NULL, NULL, NULL, NULL)
//@ after
#if defined(DUK_USE_HEAPPTR16)
#define DUK__POOL_NO_DEFAULT_HEAP "with pointer compression, the heap must be that of duk_pool_start() or duk_pool_create_heap()"
#undef duk_create_heap_default
#define duk_create_heap_default() \
	((void) fputs("fatal: " DUK__POOL_NO_DEFAULT_HEAP "\n", stderr), duk_create_heap(NULL, NULL, NULL, NULL, NULL))
#endif
