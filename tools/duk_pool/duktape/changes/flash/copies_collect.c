/* The copies of objects in flash belong to the heap.  A finalizer is found through them, and never sees one. */

//@ find
duk_hobject *heap_object;
//@ after
#define DUK__FLASH_COPIES
	struct duk__flash_copy *flash_copies;

//@ in duk__mark_roots_heap
//@ find
heap->heap_object);
//@ after
	duk__flash_mark_copies(heap, heap->flash_copies);

//@ in duk_heap_run_finalizer
//@ find
duk_push_hobject(thr, obj);
//@ replace
duk_push_hobject(thr, duk__flash_identity(heap, obj));

//@ find
duk_hobject_has_finalizer_fast_raw((h))
//@ replace
duk_hobject_has_finalizer_fast_raw((heap), (h))

//@ find 2
duk_hobject_has_finalizer_fast_raw(duk_hobject *obj)
//@ replace
duk_hobject_has_finalizer_fast_raw(duk_heap *heap, duk_hobject *obj)

//@ in duk_hobject_has_finalizer_fast_raw
//@ find
DUK_HOBJECT_HAS_HAVE_FINALIZER(obj)
//@ before
		obj = DUK__FLASH_STATE(heap, obj);

//@ in duk_hobject_has_finalizer_fast_raw
//@ find 2
DUK_HOBJECT_GET_PROTOTYPE
//@ replace
DUK__PROTOTYPE_FIELD

//@ in duk__validate_push_heapptr
//@ find
if (h == NULL)
//@ replace
if (h == NULL || DUK_HEAPHDR_HAS_READONLY(h))
