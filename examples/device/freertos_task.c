/* The loop of firmware.c as a FreeRTOS task.  Give it the C stack that `build` prints, and room to spare.
 * Only this task may call into the heap: others leave it a message, and wake it with xTaskNotifyGive().
 */
#include <stdio.h>

#include "FreeRTOS.h"
#include "duk_pool_app.h"
#include "task.h"

void duk_pool_define_natives(duk_context *ctx);
void script_task(void *unused);

/* It wraps with the tick count, if that has 32 bits and a tick is a whole number of milliseconds. */
static uint32_t milliseconds(void) {
	return (uint32_t) xTaskGetTickCount() * portTICK_PERIOD_MS;
}

static void write_text(const char *text, size_t length) {
	(void) fwrite(text, 1, length, stdout);
}

void script_task(void *unused) {
	static const duk_pool_board board = {.write = write_text, .milliseconds = milliseconds, .seed = 1};
	duk_context *ctx = duk_pool_start(&board);

	(void) unused;
	configASSERT(ctx != NULL);
	duk_pool_define_natives(ctx);
	duk_pool_run(ctx, "main.js");
	for (;;) {
		int32_t wait_ms = duk_pool_poll(ctx);
		TickType_t ticks = ((TickType_t) wait_ms + portTICK_PERIOD_MS - 1) / portTICK_PERIOD_MS;
		(void) ulTaskNotifyTake(pdTRUE, wait_ms < 0 ? portMAX_DELAY : ticks);
	}
}
