/* Runs examples/device/freertos_task.c beside a task that wakes it, and ends the run. */
#include "board.h"

void script_task(void *unused);

static TaskHandle_t scripts;

static void wake_and_end(void *unused) {
	(void) unused;
	vTaskDelay(pdMS_TO_TICKS(50));
	xTaskNotifyGive(scripts);
	vTaskDelay(pdMS_TO_TICKS(500));
	pass();
}

int main(void) {
	CHECK(xTaskCreate(script_task, "js", 2048, NULL, LOW_PRIORITY, &scripts) == pdPASS);
	start_task(wake_and_end, NULL, 2048, HIGH_PRIORITY);
	vTaskStartScheduler();
	return 1;
}
