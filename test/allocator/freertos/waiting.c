/* waiting [interrupt]: the port's try, timed and blocking allocation, or a call from an interrupt. */
#include "board.h"
#include "duk_alloc_freertos.h"
#include "duk_alloc_static.h"

/* More waiters than an event group has bits. */
enum { BLOCK_BYTES = 64, CROWD = 30, STACK_BYTES = 1024 };

typedef struct {
	TickType_t ticks;
	void *volatile block;
	volatile int is_done;
} request;

static DUK_POOL_BLOCKS(1, BLOCK_BYTES) pool;
static duk_pool_freertos freertos;
static duk_pool_shared shared;
static QueueHandle_t to_free;
static void *volatile lent_to_interrupt;

static void wait_for_block(void *argument) {
	request *wanted = argument;

	wanted->block = duk_alloc_freertos_wait(&shared, BLOCK_BYTES, wanted->ticks);
	wanted->is_done = 1;
	vTaskDelete(NULL);
}

static void start_waiter(request *wanted, TickType_t ticks, UBaseType_t priority) {
	*wanted = (request){ticks, NULL, 0};
	start_task(wait_for_block, wanted, STACK_BYTES, priority);
}

static int fails_after(size_t size, TickType_t ticks, TickType_t expected) {
	vTaskDelay(1);
	TickType_t start = xTaskGetTickCount();
	return duk_alloc_freertos_wait(&shared, size, ticks) == NULL &&
	       (TickType_t) (xTaskGetTickCount() - start) == expected;
}

static void a_full_pool_fails_on_time(void) {
	CHECK(duk_alloc_shared(&shared, 1) == NULL);
	CHECK(fails_after(1, 0, 0));
	CHECK(xTaskGetTickCount() > 1000 && fails_after(1, 25, 25) && xTaskGetTickCount() < 1000);
	CHECK(fails_after(BLOCK_BYTES + 1, portMAX_DELAY, 0));
}

static void wake_ups_do_not_move_a_deadline(void *block) {
	request wanted;

	start_waiter(&wanted, 20, HIGH_PRIORITY);
	for (int tick = 0; tick < 20; tick++) {
		CHECK(!wanted.is_done && duk_realloc_shared(&shared, block, BLOCK_BYTES) == block);
		vTaskDelay(1);
	}
	CHECK(wanted.is_done && wanted.block == NULL);
}

static void a_free_wakes_the_most_urgent_at_once(void *block) {
	request patient;
	request urgent;

	start_waiter(&patient, portMAX_DELAY, LOW_PRIORITY);
	vTaskDelay(1);
	start_waiter(&urgent, 1000, HIGH_PRIORITY);
	(void) xTaskNotifyGive(xTaskGetCurrentTaskHandle());
	duk_free_shared(&shared, block);
	CHECK(urgent.block == block && !patient.is_done);
	duk_free_shared(&shared, block);
	vTaskDelay(1);
	CHECK(patient.block == block && !duk_alloc_shared_has_waiters(&shared));
	CHECK(fails_after(1, 2, 2) && ulTaskNotifyTake(pdTRUE, 0) == 1);
}

static void a_crowd_is_served(void *block) {
	static request crowd[CROWD];

	for (int i = 0; i < CROWD; i++) {
		start_waiter(&crowd[i], portMAX_DELAY, HIGH_PRIORITY);
	}
	for (int frees = 1; frees <= CROWD; frees++) {
		int served = 0;
		duk_free_shared(&shared, block);
		vTaskDelay(2);
		for (int i = 0; i < CROWD; i++) {
			served += crowd[i].block == block;
		}
		CHECK(served == frees);
	}
}

static void send_block_to_task(void) {
	void *block = lent_to_interrupt;

	on_tick = NULL;
	CHECK(xQueueSendFromISR(to_free, (void *) &block, NULL) == pdPASS);
}

static void an_interrupt_frees_through_a_task(void *block) {
	request wanted;
	void *received;

	start_waiter(&wanted, portMAX_DELAY, HIGH_PRIORITY);
	lent_to_interrupt = block;
	on_tick = send_block_to_task;
	CHECK(xQueueReceive(to_free, (void *) &received, portMAX_DELAY) == pdPASS);
	duk_free_shared(&shared, received);
	CHECK(wanted.block == block);
}

static void shutting_down_releases_everyone(void) {
	request wanted[2];

	start_waiter(&wanted[0], portMAX_DELAY, LOW_PRIORITY);
	start_waiter(&wanted[1], 1000, HIGH_PRIORITY);
	vTaskDelay(1);
	duk_alloc_shared_shut_down(&shared);
	duk_alloc_freertos_destroy(&freertos);
	vTaskDelay(1);
	CHECK(wanted[0].is_done && wanted[0].block == NULL && wanted[1].is_done && wanted[1].block == NULL);
}

static void run_tests(void *unused) {
	size_t kernel_bytes = xPortGetFreeHeapSize();
	CHECK(duk_alloc_freertos_init(&freertos) == pdPASS);
	CHECK((xPortGetFreeHeapSize() == kernel_bytes) == configSUPPORT_STATIC_ALLOCATION);
	CHECK(duk_alloc_shared_init(&shared, DUK_POOL_INIT_BLOCKS(&pool), &duk_pool_freertos_port, &freertos));
	void *block = duk_alloc_freertos_wait(&shared, BLOCK_BYTES, 0);

	(void) unused;
	CHECK(block != NULL);
	a_full_pool_fails_on_time();
	wake_ups_do_not_move_a_deadline(block);
	a_free_wakes_the_most_urgent_at_once(block);
	a_crowd_is_served(block);
	an_interrupt_frees_through_a_task(block);
	shutting_down_releases_everyone();
	vTaskDelay(1);
	CHECK(xPortGetFreeHeapSize() == kernel_bytes);
	pass();
}

static void allocate_in_interrupt(void) {
	(void) duk_alloc_shared(&shared, 1);
}

int main(int argc, char **argv) {
	to_free = xQueueCreate(1, sizeof(void *));
	on_tick = strcmp(argv[argc - 1], "interrupt") == 0 ? allocate_in_interrupt : NULL;
	start_task(run_tests, NULL, 4 * STACK_BYTES, MIDDLE_PRIORITY);
	vTaskStartScheduler();
	return 1;
}
