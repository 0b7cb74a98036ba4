/* Collecting early runs down the engine's count of allocations to the next collection. */

//@ find
DUK_EXTERNAL void duk_gc(
//@ replace
#include "duk_alloc_collect.h"
duk_int_t *duk__pool_countdown_of(duk_hthread *thr) {
#if defined(DUK_USE_VOLUNTARY_GC)
	return &thr->heap->ms_trigger_counter;
#else
	DUK_UNREF(thr);
	return NULL;
#endif
}

DUK_EXTERNAL void duk_gc(
