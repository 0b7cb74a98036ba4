/* Timers and promise jobs, in one sorted list.  Setting or clearing one takes time linear in the list.
 * Allocating and freeing can run finalizers that set timers, so neither happens while the list is walked.
 */
#include "duk_pool_runtime.h"

/* 46 days, which leaves a board three days to be late in before times wrap. */
#define DUK__MAX_DELAY_MS 4000000000.0

static duk_bool_t duk__is_job(const duk__pool_task *task) {
	return task != NULL && task->id == 0;
}

/* Counts from the base, so that the order holds when the clock wraps. */
static uint32_t duk__since_base(uint32_t time_ms) {
	return time_ms - duk__pool_runtime.base_ms;
}

/* Also moves the base up, as far as no timer is due before it. */
static uint32_t duk__now(void) {
	uint32_t now_ms = (uint32_t) duk__pool_elapsed_ms();
	const duk__pool_task *first = duk__pool_runtime.tasks;

	while (duk__is_job(first)) {
		first = first->next;
	}
	duk_bool_t is_due = first != NULL && duk__since_base(first->due_ms) < duk__since_base(now_ms);
	duk__pool_runtime.base_ms = is_due ? first->due_ms : now_ms;
	return now_ms;
}

/* Of timers that are due together, the oldest runs first. */
static duk_bool_t duk__runs_before(const duk__pool_task *listed, const duk__pool_task *added) {
	if (duk__is_job(listed) || duk__is_job(added)) {
		return duk__is_job(listed);
	}
	return listed->due_ms == added->due_ms ? added->id - listed->id <= INT32_MAX
	                                       : duk__since_base(listed->due_ms) < duk__since_base(added->due_ms);
}

static void duk__insert(duk__pool_task *task) {
	duk__pool_task **link = &duk__pool_runtime.tasks;

	while (*link != NULL && duk__runs_before(*link, task)) {
		link = &(*link)->next;
	}
	task->next = *link;
	*link = task;
}

static duk__pool_task **duk__link_to(uint32_t id) {
	duk__pool_task **link = &duk__pool_runtime.tasks;

	while (*link != NULL && (*link)->id != id) {
		link = &(*link)->next;
	}
	return link;
}

/* The value stack has a callback and its arguments. */
static duk__pool_task *duk__task_of_arguments(duk_context *ctx) {
	duk_idx_t count = duk_get_top(ctx);

	duk_require_function(ctx, 0);
	if (count > 1 || !duk_is_object(ctx, 0)) {
		duk_push_array(ctx);
		for (duk_idx_t i = 0; i < count; i++) {
			duk_dup(ctx, i);
			duk_put_prop_index(ctx, -2, (duk_uarridx_t) i);
		}
	}
	return duk__pool_new_task(ctx);
}

static duk_ret_t duk__set_timer(duk_context *ctx, duk_bool_t repeats) {
	uint32_t delay_ms = 1;

	if (duk_get_top(ctx) > 1) {
		double asked = duk_to_number(ctx, 1);
		delay_ms = asked >= 1 && asked <= DUK__MAX_DELAY_MS ? (uint32_t) asked : 1;
		duk_remove(ctx, 1);
	}
	duk__pool_task *timer = duk__task_of_arguments(ctx);
	do {
		timer->id = ++duk__pool_runtime.last_id;
	} while (timer->id == 0 || *duk__link_to(timer->id) != NULL);
	timer->due_ms = duk__now() + delay_ms;
	timer->period_ms = repeats ? delay_ms : 0;
	duk__insert(timer);
	duk_push_uint(ctx, timer->id);
	return 1;
}

duk_ret_t duk__pool_set_timeout(duk_context *ctx) {
	return duk__set_timer(ctx, 0);
}

duk_ret_t duk__pool_set_interval(duk_context *ctx) {
	return duk__set_timer(ctx, 1);
}

duk_ret_t duk__pool_queue_job(duk_context *ctx) {
	duk_set_top(ctx, 1);
	duk__insert(duk__task_of_arguments(ctx));
	return 0;
}

duk_ret_t duk__pool_clear_timer(duk_context *ctx) {
	/* An id that was the key of an object has become a string. */
	duk_bool_t is_text = duk_is_string(ctx, 0) && !duk_is_symbol(ctx, 0);
	duk__pool_task **link = duk__link_to(is_text ? duk_to_uint(ctx, 0) : duk_get_uint(ctx, 0));
	duk__pool_task *timer = *link;

	if (timer != NULL && !duk__is_job(timer)) {
		*link = timer->next;
		duk__pool_free_task(ctx, timer);
	}
	return 0;
}

/* An interval keeps its rhythm, but does not make up for the turns that a late poll missed. */
static duk_ret_t duk__run_first_task(duk_context *ctx, void *poll_ms) {
	duk__pool_task *task = duk__pool_runtime.tasks;
	duk_idx_t callback = duk_push_heapptr(ctx, task->callback);

	duk__pool_runtime.tasks = task->next;
	if (task->period_ms == 0) {
		duk__pool_free_task(ctx, task);
	} else {
		uint32_t late_ms = *(uint32_t *) poll_ms - task->due_ms;
		task->due_ms += late_ms - late_ms % task->period_ms + task->period_ms;
		duk__insert(task);
	}
	if (duk_is_array(ctx, callback)) {
		duk_idx_t count = (duk_idx_t) duk_get_length(ctx, callback);
		duk_require_stack(ctx, count);
		for (duk_idx_t i = 0; i < count; i++) {
			duk_get_prop_index(ctx, callback, (duk_uarridx_t) i);
		}
		duk_remove(ctx, callback);
	}
	duk_call(ctx, duk_get_top_index(ctx) - callback);
	return 0;
}

void duk__pool_run_jobs(duk_context *ctx) {
	while (duk__is_job(duk__pool_runtime.tasks)) {
		(void) duk__pool_run_caught(ctx, duk__run_first_task, NULL);
	}
}

/* Only the timers that were due when it began run, so that a slow interval cannot keep the board in here. */
int32_t duk_pool_poll(duk_context *ctx) {
	duk__pool_runtime_state *runtime = &duk__pool_runtime;
	uint32_t poll_ms = duk__now();
	uint32_t first_base_ms = runtime->base_ms;
	const duk__pool_task *first;

	duk__pool_compact();
	duk__pool_start_watchdog();
	while ((first = runtime->tasks) != NULL &&
	       (duk__is_job(first) || first->due_ms - first_base_ms <= poll_ms - first_base_ms)) {
		if (!duk__is_job(first)) {
			duk__pool_start_watchdog();
		}
		(void) duk__pool_run_caught(ctx, duk__run_first_task, &poll_ms);
		duk__pool_compact();
	}
	duk__pool_stop_watchdog();
	if (first == NULL) {
		return -1;
	}
	uint32_t now_ms = duk__now();
	uint32_t wait_ms = runtime->base_ms == now_ms ? first->due_ms - now_ms : 0;
	wait_ms = wait_ms < INT32_MAX ? wait_ms : INT32_MAX;
	if (runtime->board == NULL || runtime->board->milliseconds == NULL) {
		runtime->elapsed_ms += wait_ms;
	}
	return (int32_t) wait_ms;
}
