/* The harness sees what the board hands to scripts, and pads the blocks of strings and buffers. */

//@ in duk__strtable_alloc_hstring
//@ find
DUK_ALLOC(heap, sizeof(duk_hstring) + blen + 1);
//@ replace
DUK_ALLOC(heap, sizeof(duk_hstring) + blen + 1 + string_padding(blen));

//@ in duk_hbuffer_alloc
//@ find
alloc_size = sizeof(duk_hbuffer_fixed) + size;
//@ replace
alloc_size = sizeof(duk_hbuffer_fixed) + size + buffer_padding(size);

//@ in duk_hbuffer_alloc
//@ find 2
(heap, size);
//@ replace
(heap, size + buffer_padding(size));

//@ in duk_hbuffer_resize
//@ find
(void *) buf, new_size);
//@ replace
(void *) buf, new_size + buffer_padding(new_size));

//@ find
DUK_INTERNAL duk_hstring *duk_heap_strtable_intern(
//@ replace
static duk_hstring *unprobed_duk_heap_strtable_intern(

//@ in duk_push_c_function duk_push_c_lightfunc
//@ find first
DUK_ASSERT_API_ENTRY(thr);
//@ replace
DUK_ASSERT_API_ENTRY(thr); probe_new_native(thr, func);

//@ in duk__handle_call_raw
//@ find
act->curr_pc = DUK_HCOMPFUNC_GET_CODE_BASE(thr->heap, (duk_hcompfunc *) func);
//@ replace
act->curr_pc = DUK_HCOMPFUNC_GET_CODE_BASE(thr->heap, (duk_hcompfunc *) func); probe_arguments(thr);

//@ in duk__handle_call_raw
//@ find
} else if (rc == 1) {
//@ replace
} else if (rc == 1) { probe_result(thr);

//@ in duk__handle_return
//@ find first
DUK_ASSERT(thr != NULL);
//@ replace
probe_result(thr); DUK_ASSERT(thr != NULL);
