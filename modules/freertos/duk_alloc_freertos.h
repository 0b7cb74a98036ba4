/* The FreeRTOS port of duk_alloc_shared.h.
 *
 * For tasks only: the lock is a mutex, so no call may come from an interrupt, a critical section or
 * the idle hook.  Never delete a task that is inside a call.
 */
#if !defined(DUK_ALLOC_FREERTOS_H_INCLUDED)
#define DUK_ALLOC_FREERTOS_H_INCLUDED

#if defined(ESP_PLATFORM)
#include "freertos/FreeRTOS.h"
#include "freertos/event_groups.h"
#include "freertos/semphr.h"
#include "freertos/task.h"
#else
#include "FreeRTOS.h"
#include "event_groups.h"
#include "semphr.h"
#include "task.h"
#endif

#include "duk_alloc_shared.h"

#if defined(__cplusplus)
extern "C" {
#endif

/* The port's context.  It must not move after init. */
typedef struct {
	SemaphoreHandle_t duk__mutex;
	EventGroupHandle_t duk__changed;
	EventBits_t duk__sleepers;
#if configSUPPORT_STATIC_ALLOCATION
	StaticSemaphore_t duk__mutex_storage;
	StaticEventGroup_t duk__changed_storage;
#endif
} duk_pool_freertos;

/* `ticks` after `start`, which vTaskSetTimeOutState() fills. */
typedef struct {
	TimeOut_t start;
	TickType_t ticks;
} duk_pool_freertos_deadline;

extern const duk_pool_port duk_pool_freertos_port;

/* Returns pdFAIL if the kernel's heap is full.  With static allocation it takes none of it. */
BaseType_t duk_alloc_freertos_init(duk_pool_freertos *freertos);

/* No task may be using the allocator. */
void duk_alloc_freertos_destroy(duk_pool_freertos *freertos);

/* duk_alloc_shared_wait() for up to `ticks`: 0 only tries, and portMAX_DELAY waits for ever.
 * The time to get the lock can come on top.
 */
void *duk_alloc_freertos_wait(duk_pool_shared *shared, size_t size, TickType_t ticks);

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_FREERTOS_H_INCLUDED */
