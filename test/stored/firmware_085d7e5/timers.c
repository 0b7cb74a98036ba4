/* The schedule is C data.  The heap stash keeps each callback alive, under the number of its slot. */
#include "timers.h"

enum { SLOTS = 8 };

typedef struct {
	unsigned long id; /* 0: the slot is free */
	unsigned long due_ms;
	unsigned long period_ms; /* 0: it fires once */
} timer;

static timer timers[SLOTS];
static unsigned long last_id;
static unsigned long clock_ms;

static timer *timer_with(unsigned long id) {
	for (int slot = 0; slot < SLOTS; slot++) {
		if (timers[slot].id == id) {
			return &timers[slot];
		}
	}
	return NULL;
}

/* The function's magic tells an interval from a timeout. */
static duk_ret_t set_timer(duk_context *ctx) {
	unsigned long asked_ms = duk_to_uint32(ctx, 1);
	unsigned long delay_ms = asked_ms == 0 ? 1 : asked_ms;
	timer *idle = timer_with(0);

	duk_require_function(ctx, 0);
	if (idle == NULL) {
		return duk_range_error(ctx, "too many timers");
	}
	duk_push_heap_stash(ctx);
	duk_dup(ctx, 0);
	duk_put_prop_index(ctx, -2, (duk_uarridx_t) (idle - timers));
	*idle = (timer){++last_id, clock_ms + delay_ms, duk_get_current_magic(ctx) ? delay_ms : 0};
	duk_push_number(ctx, (double) last_id);
	return 1;
}

static void release(duk_context *ctx, timer *done) {
	done->id = 0;
	duk_push_heap_stash(ctx);
	duk_del_prop_index(ctx, -1, (duk_uarridx_t) (done - timers));
	duk_pop(ctx);
}

static duk_ret_t clear_timer(duk_context *ctx) {
	timer *found = timer_with(duk_get_uint(ctx, 0));

	if (found != NULL) {
		release(ctx, found);
	}
	return 0;
}

static void define(duk_context *ctx, const char *name, duk_c_function function, int magic) {
	duk_push_c_function(ctx, function, 2);
	duk_set_magic(ctx, -1, magic);
	duk_put_global_string(ctx, name);
}

void define_timers(duk_context *ctx) {
	define(ctx, "setTimeout", set_timer, 0);
	define(ctx, "setInterval", set_timer, 1);
	define(ctx, "clearTimeout", clear_timer, 0);
	define(ctx, "clearInterval", clear_timer, 0);
}

static void fire(duk_context *ctx, timer *due) {
	duk_push_heap_stash(ctx);
	duk_get_prop_index(ctx, -1, (duk_uarridx_t) (due - timers));
	if (due->period_ms != 0) {
		due->due_ms += due->period_ms;
	} else {
		release(ctx, due);
	}
	duk_call(ctx, 0);
	duk_pop_2(ctx);
}

duk_bool_t run_due_timers(duk_context *ctx, unsigned long now_ms) {
	duk_bool_t was_any_set = 0;

	clock_ms = now_ms;
	for (timer *each = timers; each < timers + SLOTS; each++) {
		was_any_set |= each->id != 0;
		/* A signed difference stays right when the clock wraps. */
		if (each->id != 0 && (long) (now_ms - each->due_ms) >= 0) {
			fire(ctx, each);
		}
	}
	return was_any_set;
}
