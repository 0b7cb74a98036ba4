/* A pending timer holds its callback from a plain block, which takes less heap than an array's slot would. */

//@ find
#endif /* DUK_INTERNAL_H_INCLUDED */
//@ after
#include "duk_pool_runtime.h"

//@ find
DUK_LOCAL void duk__mark_roots_heap(duk_heap *heap) {
	duk_small_uint_t i;
//@ after
	duk__pool_task *task;

	for (task = heap == duk__pool_runtime.heap ? duk__pool_runtime.tasks : NULL; task != NULL; task = task->next) {
		duk__mark_heaphdr(heap, (duk_heaphdr *) task->callback);
	}

//@ find
DUK_INTERNAL void duk_heap_free(duk_heap *heap) {
//@ before
duk__pool_task *duk__pool_new_task(duk_hthread *thr) {
	duk__pool_task *task = (duk__pool_task *) DUK_ALLOC_CHECKED_ZEROED(thr, sizeof(duk__pool_task));
	duk_hobject *callback = duk_known_hobject(thr, -1);

	DUK_HOBJECT_INCREF(thr, callback);
	task->callback = callback;
	return task;
}

void duk__pool_free_task(duk_hthread *thr, duk__pool_task *task) {
	duk_hobject *callback = (duk_hobject *) task->callback;

	DUK_FREE(thr->heap, task);
	DUK_HOBJECT_DECREF(thr, callback);
	DUK_UNREF(callback);
}

//@ in duk_heap_free
//@ find
duk__free_allocated(heap);
//@ before
	while (heap == duk__pool_runtime.heap && duk__pool_runtime.tasks != NULL) {
		duk__pool_task *task = duk__pool_runtime.tasks;
		duk__pool_runtime.tasks = task->next;
		DUK_FREE(heap, task);
	}
	if (heap == duk__pool_runtime.heap) {
		duk__pool_runtime.heap = NULL;
	}

//@ in duk_create_heap
//@ find
thr = heap->heap_thread;
//@ before
	if (duk__pool_runtime.heap == NULL) {
		duk__pool_runtime.heap = heap;
	}
