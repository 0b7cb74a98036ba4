/* The global `board`, on simulated soil.  The firmware compiles this file, and duk-pool takes it with
 * --native. */
#include "duktape.h"

enum { PUMP_PIN = 4, READINGS_PER_FAULT = 47 };

static int is_pumping;

static duk_ret_t read_percent(duk_context *ctx) {
	static int percent = 50;
	static int readings;

	(void) duk_require_int(ctx, 0);
	percent += is_pumping ? 6 : -1;
	duk_push_int(ctx, ++readings % READINGS_PER_FAULT == 0 ? -1 : percent);
	return 1;
}

static duk_ret_t write_pin(duk_context *ctx) {
	if (duk_require_int(ctx, 0) == PUMP_PIN) {
		is_pumping = duk_to_boolean(ctx, 1) != 0;
	}
	return 0;
}

void duk_pool_define_natives(duk_context *ctx) {
	static const duk_function_list_entry functions[] = {
		{"readPercent", read_percent, 1},
		{"writePin", write_pin, 2},
		{NULL, NULL, 0},
	};

	duk_push_object(ctx);
	duk_put_function_list(ctx, -1, functions);
	duk_put_global_string(ctx, "board");
}
