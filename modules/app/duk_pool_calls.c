/* Calls into scripts: their errors go to the board, and the watchdog limits their time. */
#include "duk_pool_runtime.h"

#include <string.h>

#if defined(DUK_POOL_WATCHDOG)
void duk__pool_start_watchdog(void) {
	const duk_pool_board *board = duk__pool_runtime.board;

	if (board != NULL && board->watchdog_ms != 0 && duk__pool_runtime.open_calls == 0) {
		duk__pool_runtime.deadline_ms = duk__pool_elapsed_ms() + board->watchdog_ms;
	}
}

void duk__pool_stop_watchdog(void) {
	if (duk__pool_runtime.open_calls == 0) {
		duk__pool_runtime.deadline_ms = 0;
	}
}

static void duk__count_open_calls(int change) {
	duk__pool_runtime.open_calls += change;
}

/* It stays true until the call has ended, so a script cannot catch the error and go on. */
int duk__pool_is_overdue(void) {
	return duk__pool_runtime.deadline_ms != 0 && duk__pool_elapsed_ms() > duk__pool_runtime.deadline_ms;
}
#else
void duk__pool_start_watchdog(void) {
}

void duk__pool_stop_watchdog(void) {
}

static void duk__count_open_calls(int change) {
	(void) change;
}
#endif

static void duk__write_text(const char *text) {
	duk__pool_write(text, strlen(text));
}

static void duk__write_error(const char *file, int line, const char *message) {
	char digits[12];
	char *first = digits + sizeof(digits);

	if (line > 0) {
		for (; line > 0; line /= 10) {
			*--first = (char) ('0' + line % 10);
		}
		*--first = ':';
		duk__write_text(file);
		duk__pool_write(first, (size_t) (digits + sizeof(digits) - first));
		duk__write_text(": ");
	}
	duk__write_text(message);
	duk__write_text("\n");
}

/* Each replaces the value on top of the stack with one fact about it, and may throw. */
static duk_ret_t duk__to_text(duk_context *ctx, void *unused) {
	(void) unused;
	duk_to_string(ctx, -1);
	return 1;
}

static duk_ret_t duk__to_property(duk_context *ctx, void *key) {
	return duk_is_error(ctx, -1) && duk_get_prop_string(ctx, -1, *(const char **) key);
}

static void duk__push_property(duk_context *ctx, duk_idx_t error, const char *key) {
	duk_dup(ctx, error);
	(void) duk_safe_call(ctx, duk__to_property, (void *) &key, 1, 1);
}

static void duk__report(duk_context *ctx) {
	const duk_pool_board *board = duk__pool_runtime.board;
	duk_idx_t error = duk_get_top_index(ctx);

	duk__push_property(ctx, error, "fileName");
	duk__push_property(ctx, error, "lineNumber");
	duk_dup(ctx, error);
	if (duk_safe_call(ctx, duk__to_text, NULL, 1, 1) != DUK_EXEC_SUCCESS) {
		/* In a full heap, only a text that exists already can be had. */
		duk__push_property(ctx, duk_is_error(ctx, error) ? error : -1, "message");
	}
	const char *message = duk_get_string_default(ctx, -1, "Error");
	duk_dup(ctx, error);
	(board != NULL && board->on_error != NULL ? board->on_error : duk__write_error)(
		duk_get_string_default(ctx, error + 1, ""), (int) duk_get_int(ctx, error + 2), message);
}

duk_bool_t duk__pool_run_caught(duk_context *ctx, duk_safe_call_function work, void *argument) {
	duk_idx_t top = duk_get_top(ctx);

	duk__count_open_calls(1);
	duk_bool_t has_thrown = duk_safe_call(ctx, work, argument, 0, 1) != DUK_EXEC_SUCCESS;
	duk__count_open_calls(-1);
	if (has_thrown) {
		/* The error's own toString() needs time, and so do the jobs that follow. */
		duk__pool_start_watchdog();
		duk__report(ctx);
		duk__pool_start_watchdog();
	}
	duk_set_top(ctx, top);
	return !has_thrown;
}

duk_bool_t duk__pool_run_watched(duk_context *ctx, duk_safe_call_function work, void *argument) {
	duk__pool_start_watchdog();
	duk_bool_t has_ended_well = duk__pool_run_caught(ctx, work, argument);
	duk__pool_stop_watchdog();
	return has_ended_well;
}
