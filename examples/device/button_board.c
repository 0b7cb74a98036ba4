/* A button that calls the script, and a converter whose results the script awaits.  The firmware compiles
 * this file, and duk-pool takes it with --native, so the same C is sized and shipped.
 */
#include "duk_pool_app.h"

enum { PRESSES = 3, CONVERSION_MS = 2, PAUSE_MS = 1000 };

static duk_pool_promise conversion;

/* adc.convert(channel) gives a promise of millivolts.  A real board starts its converter here. */
static duk_ret_t convert(duk_context *ctx) {
	(void) duk_require_int(ctx, 0);
	if (conversion != 0) {
		return duk_generic_error(ctx, "the converter is busy");
	}
	conversion = duk_pool_push_promise(ctx);
	return 1;
}

void duk_pool_define_natives(duk_context *ctx) {
	duk_push_object(ctx);
	duk_push_c_function(ctx, convert, 1);
	duk_put_prop_string(ctx, -2, "convert");
	duk_put_global_string(ctx, "adc");
}

/* The main loop calls these two, after an interrupt handler has told it what happened. */
void on_button_pressed(duk_context *ctx, int presses) {
	duk_get_global_string(ctx, "onButton");
	duk_push_int(ctx, presses);
	(void) duk_pool_call(ctx, 1);
}

void on_conversion_done(duk_context *ctx, int millivolts) {
	/* The script goes on inside duk_pool_resolve(), and may start the next conversion there. */
	duk_pool_promise finished = conversion;

	conversion = 0;
	duk_push_int(ctx, millivolts);
	duk_pool_resolve(ctx, finished);
}

/* Takes the place of the interrupts.  The last press comes while the converter is busy, as real ones may. */
int32_t duk_pool_play_events(duk_context *ctx) {
	static int presses, millivolts = 3300;

	if (conversion == 0 || presses == PRESSES - 1) {
		on_button_pressed(ctx, ++presses);
	} else {
		on_conversion_done(ctx, millivolts -= 2);
	}
	return conversion != 0 ? CONVERSION_MS : presses < PRESSES ? PAUSE_MS : -1;
}
