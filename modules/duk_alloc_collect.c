/* Duktape lowers its countdown at each allocation that it could repeat, collects when that falls below 0,
 * and raises it after a collection of any cause.  So a rise tells that one has happened.
 */
#include "duk_alloc_collect.h"

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)

static size_t duk__region_bytes(const duk_pool_global *global) {
	return (size_t) (global->states[global->num_pools - 1].alloc_end - global->duk__start);
}

static int duk__lies_in(const void *ptr, const char *start, size_t bytes) {
	return (uintptr_t) ptr - (uintptr_t) start < bytes;
}

/* The arena's bookkeeping counts as free, which keeps a full heap from collecting at every call. */
static void duk__set_limit(duk_pool_global *global) {
	duk__pool_pace *pace = &global->duk__pace;

	pace->limit_bytes =
		pace->used_bytes + (duk__region_bytes(global) - pace->used_bytes) / 100 * pace->percent;
}

void duk_alloc_pool_collect_early(void *udata, duk_context *ctx, unsigned int percent) {
	duk_pool_global *global = (duk_pool_global *) udata;
	duk__pool_pace *pace = &global->duk__pace;
	duk_int_t *countdown = duk__pool_countdown_of(ctx);

	if (duk__lies_in(countdown, global->duk__start, duk__region_bytes(global))) {
		pace->countdown = percent != 0 && percent < 100 ? countdown : NULL;
		pace->last_countdown = *countdown;
		pace->percent = percent;
		duk__set_limit(global);
	}
}

void duk__collect_count_new(duk_pool_global *global, size_t capacity) {
	duk__pool_pace *pace = &global->duk__pace;

	if (pace->countdown != NULL) {
		if (*pace->countdown > pace->last_countdown) {
			duk__set_limit(global);
		}
		if (pace->used_bytes + capacity > pace->limit_bytes) {
			*pace->countdown = 0;
		}
		pace->last_countdown = *pace->countdown;
	}
	pace->used_bytes += capacity;
}

void duk__collect_count_freed(duk_pool_global *global, const char *block, size_t capacity) {
	duk__pool_pace *pace = &global->duk__pace;

	pace->used_bytes -= capacity;
	if (duk__lies_in(pace->countdown, block, capacity)) {
		/* The heap is being destroyed. */
		pace->countdown = NULL;
	}
}

#endif /* DUK_ALLOC_POOL_COLLECT_EARLY */
