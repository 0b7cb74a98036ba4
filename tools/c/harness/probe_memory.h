/* Probes of allocation, which tell a failed call that only starts a collection from one that is final.
 *
 * Duktape asks for memory in two ways.  The three functions wrapped here collect and ask again, up to ten
 * times, so only their NULL is final.  Every other call of a hook is raw and never repeated: heap creation,
 * duk_alloc_raw() and duk_realloc_raw().
 */

duk_heap *running_heap;
static int will_retry;

DUK_NORETURN(static void run_out_of_memory(void));

static void run_out_of_memory(void) {
	duk_hthread *thr = running_heap == NULL ? NULL : running_heap->curr_thread;

	if (thr != NULL) {
		begin_record("ran_out");
		add_place(place_of_error(thr));
		report_figure("call_depth", (unsigned long) thr->callstack_top);
	}
	end_run("out_of_memory");
}

void on_failed_call(void) {
	if (!will_retry) {
		run_out_of_memory();
	}
}

static int begin_retrying(duk_heap *heap) {
	int outer = will_retry;

	running_heap = heap;
	will_retry = 1;
	return outer;
}

static void *end_retrying(int outer, void *block, duk_size_t size) {
	/* Compacting objects and resizing the string table are tidying up, and nothing is lost without them. */
	int is_optional = is_collecting(running_heap) || running_heap->st_resizing;

	will_retry = outer;
	if (block == NULL && size != 0 && !is_optional) {
		run_out_of_memory();
	}
	return block;
}

DUK_INTERNAL void *duk_heap_mem_alloc(duk_heap *heap, duk_size_t size) {
	int outer = begin_retrying(heap);

	return end_retrying(outer, unprobed_duk_heap_mem_alloc(heap, size), size);
}

DUK_INTERNAL void *duk_heap_mem_realloc(duk_heap *heap, void *block, duk_size_t size) {
	int outer = begin_retrying(heap);

	return end_retrying(outer, unprobed_duk_heap_mem_realloc(heap, block, size), size);
}

DUK_INTERNAL void *duk_heap_mem_realloc_indirect(duk_heap *heap, duk_mem_getptr get_block, void *owner,
                                                 duk_size_t size) {
	int outer = begin_retrying(heap);

	return end_retrying(outer, unprobed_duk_heap_mem_realloc_indirect(heap, get_block, owner, size), size);
}

DUK_INTERNAL void duk_heap_mark_and_sweep(duk_heap *heap, duk_small_uint_t flags) {
	int outer = will_retry;

	if (heap->ms_prevent_count == 0 && ++collections == job.max_collections) {
		end_run("thrashing");
	}
	profile_collection();
	/* Finalizers run in here, and their raw calls are as final as any. */
	will_retry = 0;
	unprobed_duk_heap_mark_and_sweep(heap, flags);
	will_retry = outer;
}
