/* The kernel's heap on the arena.  Compile it instead of heap_4.c; docs/modules.rst has the differences.
 *
 * A port can need more alignment than the arena has, as when the allocator is built for a 4-aligned
 * Duktape.  The arena cuts exactly what is asked from one end of a free block, so it is enough that
 * the first one is aligned at the ends in use and every size is rounded.
 */
#define MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#include "FreeRTOS.h"
#include "task.h"
#undef MPU_WRAPPERS_INCLUDED_FROM_API_FILE

#include "duk_alloc_arena_verify.h"
#include "duk_alloc_inspect.h"
#include "duk_alloc_pool_layout.h"

#if !defined(DUK_ALLOC_POOL_ARENA)
#error "heap_duk_pool.c needs DUK_ALLOC_POOL_ARENA"
#endif
#if !configSUPPORT_DYNAMIC_ALLOCATION
#error "heap_duk_pool.c needs configSUPPORT_DYNAMIC_ALLOCATION; without it, compile no heap"
#endif
#if defined(configENABLE_HEAP_PROTECTOR) && configENABLE_HEAP_PROTECTOR
#error "heap_duk_pool.c has no heap protector: turn configENABLE_HEAP_PROTECTOR off, or keep heap_4.c"
#endif

#if configAPPLICATION_ALLOCATED_HEAP
extern uint8_t ucHeap[configTOTAL_HEAP_SIZE];
#else
PRIVILEGED_DATA static uint8_t ucHeap[configTOTAL_HEAP_SIZE];
#endif

/* All zero until the first allocation. */
PRIVILEGED_DATA static struct {
	duk__arena *arena;
	duk_pool_global global;
	duk_pool_state row;
	size_t free_bytes;
	size_t least_free_bytes;
	size_t allocations;
	size_t frees;
} duk__heap;

/* Returns 0 if the heap is too small for an arena. */
static int duk__start_heap(void) {
	static const duk_pool_config arena_only = {DUK_POOL_ARENA, 1, 0};
	duk_pool_global_stats stats;
	char *start = (char *) ucHeap;

	for (size_t size = configTOTAL_HEAP_SIZE; duk__heap.arena == NULL; size -= DUK_POOL_ALIGNMENT) {
		if (duk_alloc_pool_init_uncompressed(start, size, &arena_only, &duk__heap.row, 1,
		                                     &duk__heap.global) == NULL) {
			return 0;
		}
		duk__arena *arena = duk__pool_arena(&duk__heap.global);
		if ((uintptr_t) duk__address(arena, duk__first_place(arena)) % portBYTE_ALIGNMENT != 0) {
			start += DUK_POOL_ALIGNMENT;
		} else if (!DUK__BY_ADDRESS ||
		           (uintptr_t) duk__address(arena, duk__end(arena)) % portBYTE_ALIGNMENT == 0) {
			duk__heap.arena = arena;
		}
	}
	duk_alloc_pool_get_global_stats(&duk__heap.global, &stats);
	duk__heap.free_bytes = duk__heap.least_free_bytes = stats.free_bytes;
	return 1;
}

/* The largest request, up to `size`, whose block ends aligned. */
static size_t duk__rounded_down(size_t size) {
	size_t block_bytes = (size + DUK__POOL_GUARD_BYTES) / portBYTE_ALIGNMENT * portBYTE_ALIGNMENT;

	return block_bytes > DUK__POOL_GUARD_BYTES ? block_bytes - DUK__POOL_GUARD_BYTES : 0;
}

void *pvPortMalloc(size_t xWantedSize) {
	void *block = NULL;
	size_t block_bytes = 0;

	vTaskSuspendAll();
	if ((duk__heap.arena != NULL || duk__start_heap()) && xWantedSize != 0 &&
	    xWantedSize <= duk__heap.free_bytes) {
		block = duk_alloc_pool(&duk__heap.global, duk__rounded_down(xWantedSize + portBYTE_ALIGNMENT - 1));
	}
	if (block != NULL) {
		block_bytes = duk__arena_capacity(duk__heap.arena, block);
		duk__heap.free_bytes -= block_bytes;
		duk__heap.allocations++;
		if (duk__heap.free_bytes < duk__heap.least_free_bytes) {
			duk__heap.least_free_bytes = duk__heap.free_bytes;
		}
	}
	traceMALLOC(block, block_bytes);
	(void) xTaskResumeAll();
#if configUSE_MALLOC_FAILED_HOOK
	if (block == NULL) {
		vApplicationMallocFailedHook();
	}
#endif
	return block;
}

void *pvPortCalloc(size_t xNum, size_t xSize) {
	void *block = xSize == 0 || xNum <= SIZE_MAX / xSize ? pvPortMalloc(xNum * xSize) : NULL;

	return block == NULL ? NULL : DUK__LIBC(memset)(block, 0, xNum * xSize);
}

/* Catches a second free, and a pointer from elsewhere. */
static int duk__looks_live(const void *ptr) {
	duk__arena *arena = duk__heap.arena;

	return arena != NULL && (uintptr_t) ptr - (uintptr_t) ucHeap < configTOTAL_HEAP_SIZE &&
	       duk__is_below_top(arena, duk__place(arena, ptr)) && duk__is_marked(arena, duk__place(arena, ptr));
}

void vPortFree(void *pv) {
	if (pv == NULL) {
		return;
	}
	vTaskSuspendAll();
	int is_live = duk__looks_live(pv);
	configASSERT(is_live);
	if (is_live) {
		size_t block_bytes = duk__arena_capacity(duk__heap.arena, pv);
#if defined(configHEAP_CLEAR_MEMORY_ON_FREE) && configHEAP_CLEAR_MEMORY_ON_FREE
		DUK__LIBC(memset)(pv, 0, duk_alloc_pool_usable_size(&duk__heap.global, pv));
#endif
		traceFREE(pv, block_bytes);
		duk_free_pool(&duk__heap.global, pv);
#if defined(DUK_ALLOC_POOL_CACHE)
		/* In the cache the block would look live to a second free, and could make a request fail. */
		duk__arena_drain(duk__heap.arena);
#endif
		duk__heap.free_bytes += block_bytes;
		duk__heap.frees++;
	}
	(void) xTaskResumeAll();
}

size_t xPortGetFreeHeapSize(void) {
	return duk__heap.free_bytes;
}

size_t xPortGetMinimumEverFreeHeapSize(void) {
	return duk__heap.least_free_bytes;
}

void xPortResetHeapMinimumEverFreeHeapSize(void) {
	vTaskSuspendAll();
	duk__heap.least_free_bytes = duk__heap.free_bytes;
	(void) xTaskResumeAll();
}

static void duk__count_free_block(void *context, const duk_pool_block *block) {
	HeapStats_t *stats = (HeapStats_t *) context;

	if (block->is_free) {
		stats->xNumberOfFreeBlocks++;
		if (block->size < stats->xSizeOfSmallestFreeBlockInBytes) {
			stats->xSizeOfSmallestFreeBlockInBytes = block->size;
		}
	}
}

void vPortGetHeapStats(HeapStats_t *pxHeapStats) {
	DUK__LIBC(memset)(pxHeapStats, 0, sizeof(*pxHeapStats));
	vTaskSuspendAll();
	if (duk__heap.arena != NULL) {
		size_t largest = duk__rounded_down(duk_alloc_pool_largest_free(&duk__heap.global));
		pxHeapStats->xSizeOfLargestFreeBlockInBytes = largest;
		pxHeapStats->xSizeOfSmallestFreeBlockInBytes = largest;
		const char *damage = duk_alloc_pool_walk(&duk__heap.global, duk__count_free_block, pxHeapStats);
		configASSERT(damage == NULL);
		(void) damage;
	}
	pxHeapStats->xAvailableHeapSpaceInBytes = duk__heap.free_bytes;
	pxHeapStats->xMinimumEverFreeBytesRemaining = duk__heap.least_free_bytes;
	pxHeapStats->xNumberOfSuccessfulAllocations = duk__heap.allocations;
	pxHeapStats->xNumberOfSuccessfulFrees = duk__heap.frees;
	(void) xTaskResumeAll();
}

/* The kernel declares it for the sake of heap_1.c. */
void vPortInitialiseBlocks(void) {
}

void vPortHeapResetState(void) {
	DUK__LIBC(memset)(&duk__heap, 0, sizeof(duk__heap));
}
