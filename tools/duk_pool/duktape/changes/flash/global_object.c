/* The global object is in flash like any other.  Only a thread with new globals needs one in the heap. */

//@ find
#if defined(DUK_USE_ROM_GLOBAL_CLONE) || defined(DUK_USE_ROM_GLOBAL_INHERIT)
DUK_LOCAL void duk__duplicate_ram_global_object(
//@ replace
#if 0
DUK_LOCAL void duk__duplicate_ram_global_object(

//@ find
#if defined(DUK_USE_ROM_GLOBAL_CLONE) || defined(DUK_USE_ROM_GLOBAL_INHERIT)
...
#endif
//@ replace a8d56971
	if (thr != thr->heap->heap_thread) {
		duk__flash_make_global_object(thr);
	}
