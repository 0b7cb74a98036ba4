/* FreeRTOS has no condition variable, so each sleeper borrows a bit of an event group.  With a bit
 * of its own it cannot lose its wake-up to another task, and its task notifications stay the
 * application's.
 */
#include "duk_alloc_freertos.h"

#if !configUSE_MUTEXES || !INCLUDE_vTaskDelay
#error "duk_alloc_freertos.c needs configUSE_MUTEXES and INCLUDE_vTaskDelay set to 1 in FreeRTOSConfig.h"
#endif

/* The kernel keeps the top byte for itself. */
#define DUK__USABLE_BITS ((EventBits_t) ((EventBits_t) -1 >> 8))

static void duk__freertos_lock(void *context) {
	/* Without INCLUDE_vTaskSuspend, even portMAX_DELAY runs out. */
	while (xSemaphoreTake(((duk_pool_freertos *) context)->duk__mutex, portMAX_DELAY) != pdTRUE) {
	}
}

static void duk__freertos_unlock(void *context) {
	(void) xSemaphoreGive(((duk_pool_freertos *) context)->duk__mutex);
}

static TickType_t duk__ticks_left(const duk_pool_freertos_deadline *deadline) {
	if (deadline == NULL) {
		return portMAX_DELAY;
	}
	duk_pool_freertos_deadline rest = *deadline;
	return xTaskCheckForTimeOut(&rest.start, &rest.ticks) == pdFALSE ? rest.ticks : 0;
}

static int duk__freertos_wait(void *context, const void *deadline) {
	duk_pool_freertos *freertos = (duk_pool_freertos *) context;
	TickType_t ticks = duk__ticks_left((const duk_pool_freertos_deadline *) deadline);
	EventBits_t lowest_free_bit = ~freertos->duk__sleepers & (freertos->duk__sleepers + 1) & DUK__USABLE_BITS;

	if (ticks == 0) {
		return 0;
	}
	(void) xEventGroupClearBits(freertos->duk__changed, lowest_free_bit);
	freertos->duk__sleepers |= lowest_free_bit;
	duk__freertos_unlock(freertos);
	if (lowest_free_bit != 0) {
		(void) xEventGroupWaitBits(freertos->duk__changed, lowest_free_bit, pdFALSE, pdFALSE, ticks);
	} else {
		vTaskDelay(1);
	}
	duk__freertos_lock(freertos);
	freertos->duk__sleepers &= ~lowest_free_bit;
	return 1;
}

static void duk__freertos_wake_all(void *context) {
	duk_pool_freertos *freertos = (duk_pool_freertos *) context;

	(void) xEventGroupSetBits(freertos->duk__changed, freertos->duk__sleepers);
}

const duk_pool_port duk_pool_freertos_port = {duk__freertos_lock, duk__freertos_unlock, duk__freertos_wait,
                                              duk__freertos_wake_all};

BaseType_t duk_alloc_freertos_init(duk_pool_freertos *freertos) {
	freertos->duk__sleepers = 0;
#if configSUPPORT_STATIC_ALLOCATION
	freertos->duk__mutex = xSemaphoreCreateMutexStatic(&freertos->duk__mutex_storage);
	freertos->duk__changed = xEventGroupCreateStatic(&freertos->duk__changed_storage);
#else
	freertos->duk__mutex = xSemaphoreCreateMutex();
	if (freertos->duk__mutex == NULL) {
		return pdFAIL;
	}
	freertos->duk__changed = xEventGroupCreate();
	if (freertos->duk__changed == NULL) {
		vSemaphoreDelete(freertos->duk__mutex);
		return pdFAIL;
	}
#endif
	return pdPASS;
}

void duk_alloc_freertos_destroy(duk_pool_freertos *freertos) {
	vEventGroupDelete(freertos->duk__changed);
	vSemaphoreDelete(freertos->duk__mutex);
}

void *duk_alloc_freertos_wait(duk_pool_shared *shared, size_t size, TickType_t ticks) {
	duk_pool_freertos_deadline deadline;

	vTaskSetTimeOutState(&deadline.start);
	deadline.ticks = ticks;
	return duk_alloc_shared_wait(shared, size, ticks == portMAX_DELAY ? NULL : &deadline);
}
