/* The harness wraps these, to see an allocation fail for good and to count collections. */

//@ find
DUK_INTERNAL DUK_INLINE_PERF DUK_HOT void *duk_heap_mem_alloc(
//@ replace
static DUK_INLINE_PERF DUK_HOT void *unprobed_duk_heap_mem_alloc(

//@ find
DUK_INTERNAL DUK_INLINE_PERF DUK_HOT void *duk_heap_mem_realloc(
//@ replace
static DUK_INLINE_PERF DUK_HOT void *unprobed_duk_heap_mem_realloc(

//@ find
DUK_INTERNAL DUK_INLINE_PERF DUK_HOT void *duk_heap_mem_realloc_indirect(
//@ replace
static DUK_INLINE_PERF DUK_HOT void *unprobed_duk_heap_mem_realloc_indirect(

//@ find
DUK_INTERNAL void duk_heap_mark_and_sweep(
//@ replace
static void unprobed_duk_heap_mark_and_sweep(
