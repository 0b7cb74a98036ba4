/* An allocation that fails starts a collection, which is the deepest use of the C stack: Duktape marks by recursion, and
 * compacts each object in a protected call.  modules/speed/duk_pool_fast_collector.h needs neither.
 */

//@ in duk__mark_heaphdr
//@ find
if (heap->ms_recursion_depth >= DUK_USE_MARK_AND_SWEEP_RECLIMIT) {
//@ before
	if (duk__mark_later(heap, h)) {
		return;
	}

//@ in duk__mark_temproots_by_heap_scan
//@ find
while (DUK_HEAP_HAS_MARKANDSWEEP_RECLIMIT_REACHED(heap)) {
//@ before
	duk__mark_waiting(heap);

//@ find
duk_push_hobject(thr, obj);
/* XXX: disable error handlers for duration of compaction? */
//@ before
		if (duk__compact_in_place(heap, obj)) {
			goto next;
		}

//@ in duk_hobject_refcount_finalize_norz
//@ find
thr = heap->heap_thread;
//@ before
	if (duk__release_references(heap, h)) {
		return;
	}

//@ in duk_set_finalizer
//@ find
DUK_HOBJECT_SET_HAVE_FINALIZER(h);
//@ after
		thr->heap->has_finalizers = 1;
