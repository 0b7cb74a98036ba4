/* The stand-ins setTimeout, setInterval and their clear functions, on the virtual clock.
 * As in firmware, the schedule is C data, and only callbacks and their arguments are in the heap.
 */
#include <stdlib.h>

#include "clock.h"
#include "harness.h"

/* Without a time to run for, timers that are not done stop once both of these are reached. */
enum { DEFAULT_RUN_MS = 60000, DEFAULT_CALLBACKS = 1000 };
#define MAX_DELAY_MS 4294967295.0

/* A timer's slot is also the index of its callback in an array in the heap stash. */
typedef struct {
	double id; /* 0: the slot is free */
	double due_ms;
	double period_ms; /* 0: it fires once */
} timer;

static timer *timers;
static duk_uarridx_t slot_count;
static double last_id;

static void push_callbacks(duk_context *ctx) {
	duk_push_heap_stash(ctx);
	if (!duk_get_prop_string(ctx, -1, "timers")) {
		duk_pop(ctx);
		duk_push_array(ctx);
		duk_dup_top(ctx);
		duk_put_prop_string(ctx, -3, "timers");
	}
	duk_remove(ctx, -2);
}

/* Pops the value. */
static void store_callback(duk_context *ctx, duk_uarridx_t slot) {
	push_callbacks(ctx);
	duk_swap_top(ctx, -2);
	duk_put_prop_index(ctx, -2, slot);
	duk_pop(ctx);
}

static duk_uarridx_t free_slot(void) {
	duk_uarridx_t slot = 0;

	while (slot < slot_count && timers[slot].id != 0) {
		slot++;
	}
	if (slot == slot_count) {
		timer *more = (timer *) realloc(timers, ++slot_count * sizeof(timer));
		if (more == NULL) {
			give_up("no memory for timers");
		}
		timers = more;
	}
	return slot;
}

/* Leaves the callback alone, or an array of it and its arguments. */
static void pack_arguments(duk_context *ctx) {
	if (duk_get_top(ctx) == 1) {
		return;
	}
	duk_push_array(ctx);
	for (duk_idx_t i = 0; i < duk_get_top(ctx) - 1; i++) {
		duk_dup(ctx, i);
		duk_put_prop_index(ctx, -2, (duk_uarridx_t) i);
	}
}

/* The function's magic tells an interval from a timeout. */
static duk_ret_t set_timer(duk_context *ctx) {
	double delay_ms = 1;

	duk_require_function(ctx, 0);
	if (duk_get_top(ctx) > 1) {
		double asked = duk_to_number(ctx, 1);
		delay_ms = asked >= 1 && asked <= MAX_DELAY_MS ? (double) (uint32_t) asked : 1;
		duk_remove(ctx, 1);
	}
	pack_arguments(ctx);
	duk_uarridx_t slot = free_slot();
	double id = ++last_id;
	timers[slot] = (timer){id, elapsed_ms() + delay_ms, duk_get_current_magic(ctx) ? delay_ms : 0};
	store_callback(ctx, slot);
	duk_push_number(ctx, id);
	return 1;
}

static void release(duk_context *ctx, duk_uarridx_t slot) {
	timers[slot].id = 0;
	duk_push_undefined(ctx);
	store_callback(ctx, slot);
}

static duk_ret_t clear_timer(duk_context *ctx) {
	double id = duk_get_number(ctx, 0);

	for (duk_uarridx_t slot = 0; slot < slot_count; slot++) {
		if (id != 0 && timers[slot].id == id) {
			release(ctx, slot);
		}
	}
	return 0;
}

void define_timers(duk_context *ctx) {
	static const struct {
		const char *name;
		duk_c_function function;
		int magic;
	} functions[] = {
		{"setTimeout", set_timer, 0},
		{"setInterval", set_timer, 1},
		{"clearTimeout", clear_timer, 0},
		{"clearInterval", clear_timer, 0},
	};

	for (size_t i = 0; i < sizeof(functions) / sizeof(functions[0]); i++) {
		if (job_wants(functions[i].name)) {
			duk_push_c_function(ctx, functions[i].function, DUK_VARARGS);
			duk_set_magic(ctx, -1, functions[i].magic);
			duk_put_global_string(ctx, functions[i].name);
		}
	}
}

/* Of timers that are due together, the oldest.  NULL if none is set. */
static timer *next_due(void) {
	timer *next = NULL;

	for (duk_uarridx_t slot = 0; slot < slot_count; slot++) {
		timer *each = &timers[slot];
		if (each->id != 0 && (next == NULL || each->due_ms < next->due_ms ||
		                      (each->due_ms == next->due_ms && each->id < next->id))) {
			next = each;
		}
	}
	return next;
}

static void fire(duk_context *ctx, timer *due) {
	duk_uarridx_t slot = (duk_uarridx_t) (due - timers);
	duk_idx_t values = 1;

	push_callbacks(ctx);
	duk_get_prop_index(ctx, -1, slot);
	duk_remove(ctx, -2);
	if (due->period_ms != 0) {
		due->due_ms += due->period_ms;
	} else {
		release(ctx, slot);
	}
	if (duk_is_array(ctx, -1)) {
		values = (duk_idx_t) duk_get_length(ctx, -1);
		duk_require_stack(ctx, values);
		for (duk_idx_t i = 0; i < values; i++) {
			duk_get_prop_index(ctx, -1 - i, (duk_uarridx_t) i);
		}
		duk_remove(ctx, -1 - values);
	}
	duk_call(ctx, values - 1);
	duk_pop(ctx);
}

static double share_done(unsigned long callbacks) {
	double of_time = elapsed_ms() / (job.run_for_ms != 0 ? (double) job.run_for_ms : DEFAULT_RUN_MS);
	double of_callbacks = (double) callbacks / DEFAULT_CALLBACKS;

	return job.run_for_ms != 0 || of_time < of_callbacks ? of_time : of_callbacks;
}

void run_timers(duk_context *ctx) {
	unsigned long callbacks = 0;

	for (timer *due = next_due(); due != NULL; due = next_due()) {
		if (job.run_for_ms != 0 ? due->due_ms > (double) job.run_for_ms
		                        : due->due_ms > DEFAULT_RUN_MS && callbacks >= DEFAULT_CALLBACKS) {
			report_figure("timers_left", 1);
			break;
		}
		profile_pause(share_done(callbacks));
		wait_until(due->due_ms);
		fire(ctx, due);
		callbacks++;
	}
	report_figure("callbacks", callbacks);
	report_figure("virtual_seconds", (unsigned long) ((elapsed_ms() + 500) / 1000));
}
