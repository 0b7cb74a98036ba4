/* Compressed pointers cannot reach malloc's blocks. */

//@ in duk_create_heap
//@ find
if (!alloc_func) {
//@ before
#if defined(DUK_USE_HEAPPTR16)
	if (!alloc_func) {
		(fatal_handler ? fatal_handler : duk_default_fatal_handler)(heap_udata, DUK__POOL_NO_DEFAULT_HEAP);
		return NULL;
	}
#endif
