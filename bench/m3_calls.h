/* Counts the instructions of single calls, net of a hook that does nothing.  Needs -icount shift=10. */
#if !defined(BENCH_M3_CALLS_H_INCLUDED)
#define BENCH_M3_CALLS_H_INCLUDED

#include "duk_alloc_pool.h"
#include "m3_clock.h"

typedef struct {
	unsigned long calls;
	unsigned long total;
	unsigned long worst;
} call_costs;

/* Under the ARM calling convention, all three hooks can be called as this. */
typedef void *(*any_hook)(void *udata, uintptr_t second, uintptr_t third);
#define AS_ANY_HOOK(function) ((any_hook) (void (*)(void))(function))

static void *empty_hook(void *udata, uintptr_t second, uintptr_t third) {
	(void) second;
	(void) third;
	return udata;
}

__attribute__((noinline)) static unsigned long time_hook(any_hook volatile hook, void *udata,
                                                         uintptr_t second, uintptr_t third, void **result) {
	uint32_t start = read_clock();
	*result = hook(udata, second, third);
	return ((read_clock() - start) * NANOSECONDS_PER_TICK + 512) / 1024;
}

/* Allocates, reallocates or frees, as a replay does. */
static inline void *counted_call(call_costs *costs, void *udata, void *ptr, size_t size) {
	any_hook hook = size == 0     ? AS_ANY_HOOK(duk_free_pool)
	                : ptr == NULL ? AS_ANY_HOOK(duk_alloc_pool)
	                              : AS_ANY_HOOK(duk_realloc_pool);
	void *result;
	unsigned long floor = time_hook(empty_hook, udata, 0, 0, &result);
	unsigned long cost = time_hook(hook, udata, ptr == NULL ? size : (uintptr_t) ptr, size, &result) - floor;

	costs->calls++;
	costs->total += cost;
	costs->worst = cost > costs->worst ? cost : costs->worst;
	return size == 0 ? NULL : result;
}

#endif
