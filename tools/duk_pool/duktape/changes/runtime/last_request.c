/* The board hears of a request that Duktape gives up on, while the heap is still as full as it was then.  A
 * collection or the string table can do without its request, and an error about this one needs no second call.
 */

//@ find
DUK_LOCAL DUK_NOINLINE_PERF DUK_COLD void *duk__heap_mem_alloc_slowpath(
//@ before
DUK_LOCAL DUK_NOINLINE void *duk__pool_give_up(duk_heap *heap, duk_size_t size) {
	const duk_pool_board *board = duk__pool_runtime.board;

	if (board != NULL && board->on_out_of_memory != NULL &&
	    !(heap->ms_running | heap->st_resizing | heap->creating_error)) {
		board->on_out_of_memory(size);
	}
	return NULL;
}

//@ find
failed even after gc, alloc size %ld", (long) size)); return NULL;
//@ replace
failed even after gc, alloc size %ld", (long) size));
	return duk__pool_give_up(heap, size);

//@ find 2
failed even after gc, alloc size %ld", (long) newsize)); return NULL;
//@ replace
failed even after gc, alloc size %ld", (long) newsize));
	return duk__pool_give_up(heap, newsize);
