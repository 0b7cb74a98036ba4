#include "board.h"

size_t traced_bytes;
unsigned int failed_allocations;
void (*volatile on_tick)(void);

void kernel_assert_failed(const char *file, int line) {
	check_failed(file, line, "configASSERT");
}

void vApplicationMallocFailedHook(void) {
	failed_allocations++;
}

void vApplicationTickHook(void) {
	static unsigned int ticks;

	/* Ends a test that hangs, by the board's clock. */
	CHECK(++ticks < 20 * configTICK_RATE_HZ);
	if (on_tick != NULL) {
		on_tick();
	}
}

void vApplicationStackOverflowHook(TaskHandle_t xTask, char *pcTaskName) {
	(void) xTask;
	check_failed(pcTaskName, 0, "the stack overflowed");
}

void start_task(TaskFunction_t body, void *argument, size_t stack_bytes, UBaseType_t priority) {
	CHECK(xTaskCreate(body, "task", stack_bytes / sizeof(StackType_t), argument, priority, NULL) == pdPASS);
}

void pass(void) {
	(void) printf("passed\n");
	exit(0);
}
