/* Duktape lowers its countdown at each allocation that it could repeat, collects when that falls below 0,
 * and raises it after a collection of any cause.  So a rise tells that one has happened.
 */
#include "duk_alloc_collect.h"

#include "duk_alloc_words.h"

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)

static size_t duk__region_bytes(const duk_pool_global *global) {
	return (size_t) (global->states[global->num_pools - 1].alloc_end - global->duk__start);
}

static int duk__lies_in(const void *ptr, const char *start, size_t bytes) {
	return (uintptr_t) ptr - (uintptr_t) start < bytes;
}

/* The arena's bookkeeping counts as free, which keeps a full heap from collecting at every call. */
static void duk__set_limit(duk_pool_global *global) {
	duk__pool_collect_state *state = &global->duk__collect;

	state->limit_bytes =
		state->used_bytes + (duk__region_bytes(global) - state->used_bytes) / 100 * state->percent;
}

void duk_alloc_pool_collect_early(void *udata, duk_context *ctx, unsigned int percent) {
	duk_pool_global *global = (duk_pool_global *) udata;
	duk__pool_collect_state *state = &global->duk__collect;
	duk_int_t *countdown = duk__pool_countdown_of(ctx);

	if (duk__lies_in(countdown, global->duk__start, duk__region_bytes(global))) {
		state->countdown = percent != 0 && percent < 100 ? countdown : NULL;
		state->last_countdown = *countdown;
		state->percent = percent;
		duk__set_limit(global);
	}
}

DUK__FLAT void *duk__collect_count_new(duk_pool_global *global, void *block, size_t capacity) {
	duk__pool_collect_state *state = &global->duk__collect;
	size_t used_bytes = state->used_bytes + capacity;

	if (state->countdown != NULL) {
		duk_int_t countdown = *state->countdown;
		if (countdown > state->last_countdown) {
			duk__set_limit(global);
		}
		if (used_bytes > state->limit_bytes) {
			*state->countdown = countdown = 0;
		}
		state->last_countdown = countdown;
	}
	state->used_bytes = used_bytes;
	if (used_bytes > state->peak_bytes) {
		state->peak_bytes = used_bytes;
	}
	return block;
}

void duk__collect_count_freed(duk_pool_global *global, const char *block, size_t capacity) {
	duk__pool_collect_state *state = &global->duk__collect;

	state->used_bytes -= capacity;
	if (duk__lies_in(state->countdown, block, capacity)) {
		/* The heap is being destroyed. */
		state->countdown = NULL;
	}
}

#endif /* DUK_ALLOC_POOL_COLLECT_EARLY */
