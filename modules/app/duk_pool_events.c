/* Events from the firmware's drivers: calls into scripts, and promises that C settles later.
 *
 * An array in the heap stash has a slot for each promise that C keeps: its number, and the two functions that
 * settle it.  Slots are reused, so the heap that they take depends only on how many are pending at once.
 */
#include "duk_pool_runtime.h"

enum { DUK__NUMBER, DUK__RESOLVE, DUK__REJECT, DUK__SLOT_LENGTH };

/* True inside a binding, where the script that called it has not finished yet. */
static duk_bool_t duk__is_in_binding(duk_context *ctx) {
	duk_push_current_function(ctx);
	duk_bool_t has_caller = !duk_is_undefined(ctx, -1);
	duk_pop(ctx);
	return has_caller;
}

/* Jobs that were waiting run first, as they do before a timer. */
static duk_bool_t duk__run_event(duk_context *ctx, duk_safe_call_function work, void *argument) {
	if (duk__is_in_binding(ctx)) {
		return duk__pool_run_watched(ctx, work, argument);
	}
	duk__pool_start_watchdog();
	duk__pool_run_jobs(ctx);
	duk__pool_start_watchdog();
	duk_bool_t has_ended_well = duk__pool_run_caught(ctx, work, argument);
	duk__pool_run_jobs(ctx);
	duk__pool_stop_watchdog();
	return has_ended_well;
}

/* It calls copies, because a safe call must leave the values below its own in place. */
static duk_ret_t duk__call_top(duk_context *ctx, void *argument) {
	duk_idx_t nargs = *(const duk_idx_t *) argument;

	if (nargs < 0 || nargs >= duk_get_top(ctx)) {
		return duk_type_error(ctx, "duk_pool_call needs a function and its arguments");
	}
	duk_require_stack(ctx, nargs + 1);
	for (duk_idx_t i = 0; i <= nargs; i++) {
		duk_dup(ctx, -nargs - 1);
	}
	duk_call(ctx, nargs);
	return 0;
}

duk_bool_t duk_pool_call(duk_context *ctx, duk_idx_t nargs) {
	duk_bool_t has_ended_well = duk__run_event(ctx, duk__call_top, &nargs);

	if (nargs >= 0 && nargs < duk_get_top(ctx)) {
		duk_pop_n(ctx, nargs + 1);
	}
	return has_ended_well;
}

/* Pushes the slots, and returns the index of the one with this number, or else of their end.  0 finds a free
 * slot.
 */
static duk_uarridx_t duk__push_slots(duk_context *ctx, duk_pool_promise number) {
	duk_uarridx_t slot = 0;

	duk_push_heap_stash(ctx);
	if (!duk_get_prop_string(ctx, -1, "promises")) {
		duk_pop(ctx);
		duk_push_array(ctx);
		duk_dup_top(ctx);
		duk_put_prop_string(ctx, -3, "promises");
	}
	duk_remove(ctx, -2);
	while (duk_get_prop_index(ctx, -1, slot + DUK__NUMBER) && duk_get_uint(ctx, -1) != number) {
		duk_pop(ctx);
		slot += DUK__SLOT_LENGTH;
	}
	duk_pop(ctx);
	return slot;
}

/* It goes on counting in the next heap, so that a promise of an earlier heap matches nothing. */
static duk_pool_promise duk__last_number;

/* The executor of `new Promise`.  If the heap is full it throws, which rejects the promise. */
static duk_ret_t duk__fill_slot(duk_context *ctx) {
	duk_uarridx_t slot = duk__push_slots(ctx, 0);

	duk_dup(ctx, 1);
	duk_put_prop_index(ctx, -2, slot + DUK__REJECT);
	duk_dup(ctx, 0);
	duk_put_prop_index(ctx, -2, slot + DUK__RESOLVE);
	duk_push_uint(ctx, duk__last_number);
	duk_put_prop_index(ctx, -2, slot + DUK__NUMBER);
	return 0;
}

duk_pool_promise duk_pool_push_promise(duk_context *ctx) {
	if (!duk_get_global_string(ctx, "Promise")) {
		(void) duk_reference_error(ctx, "no Promise: pass this binding to duk-pool build with --native");
	}
	duk_push_c_function(ctx, duk__fill_slot, 2);
	duk__last_number = duk__last_number % UINT32_MAX + 1;
	duk_new(ctx, 1);
	return duk__last_number;
}

typedef struct {
	duk_pool_promise number;
	duk_uarridx_t settler;
} duk__settlement;

static duk_ret_t duk__call_settler(duk_context *ctx, void *argument) {
	const duk__settlement *settlement = (const duk__settlement *) argument;
	duk_idx_t value = duk_require_top_index(ctx);
	duk_uarridx_t slot = duk__push_slots(ctx, settlement->number);

	if (settlement->number != 0 && duk_has_prop_index(ctx, -1, slot + DUK__NUMBER)) {
		duk_get_prop_index(ctx, -1, slot + settlement->settler);
		for (duk_uarridx_t part = 0; part < DUK__SLOT_LENGTH; part++) {
			duk_push_uint(ctx, 0);
			duk_put_prop_index(ctx, -3, slot + part);
		}
		duk_dup(ctx, value);
		duk_call(ctx, 1);
	}
	return 0;
}

static void duk__settle(duk_context *ctx, duk_pool_promise number, duk_uarridx_t settler) {
	duk__settlement settlement = {number, settler};

	if (ctx != NULL && duk__pool_runtime.heap != NULL) {
		(void) duk__run_event(ctx, duk__call_settler, &settlement);
		duk_pop_n(ctx, duk_get_top(ctx) > 0);
	}
}

void duk_pool_resolve(duk_context *ctx, duk_pool_promise promise) {
	duk__settle(ctx, promise, DUK__RESOLVE);
}

void duk_pool_reject(duk_context *ctx, duk_pool_promise promise) {
	duk__settle(ctx, promise, DUK__REJECT);
}
