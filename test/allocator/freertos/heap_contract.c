/* heap_contract [twice|foreign]: what heap_4.c does and its replacement must do too, or a wrong free. */
#include "board.h"

enum { BLOCKS = 96 };

#if configAPPLICATION_ALLOCATED_HEAP
uint8_t ucHeap[configTOTAL_HEAP_SIZE];
#endif

static HeapStats_t heap_stats(void) {
	HeapStats_t stats;

	vPortGetHeapStats(&stats);
	CHECK(stats.xAvailableHeapSpaceInBytes == xPortGetFreeHeapSize());
	CHECK(stats.xMinimumEverFreeBytesRemaining == xPortGetMinimumEverFreeHeapSize());
	return stats;
}

static int is_filled(const unsigned char *block, size_t size, int value) {
	return size == 0 || (block[0] == value && memcmp(block, block + 1, size - 1) == 0);
}

static void statistics_follow_the_blocks(size_t whole) {
	HeapStats_t before = heap_stats();
	/* All are small, so that they are neighbours in a heap by address too. */
	void *blocks[] = {pvPortMalloc(100), pvPortMalloc(40), pvPortMalloc(200), pvPortMalloc(40)};
	size_t least = xPortGetFreeHeapSize();

	CHECK(whole - least >= 380 && whole - least < 500 && traced_bytes == whole - least);
	vPortFree(blocks[0]);
	vPortFree(blocks[2]);
	vPortFree(NULL);
	HeapStats_t stats = heap_stats();
	CHECK(stats.xNumberOfFreeBlocks == 3);
	CHECK(stats.xSizeOfSmallestFreeBlockInBytes >= 100 && stats.xSizeOfSmallestFreeBlockInBytes <= 128);
	CHECK(stats.xSizeOfLargestFreeBlockInBytes <= least && stats.xSizeOfLargestFreeBlockInBytes > least - 32);
	CHECK(stats.xMinimumEverFreeBytesRemaining == least);
	CHECK(stats.xNumberOfSuccessfulAllocations == before.xNumberOfSuccessfulAllocations + 4);
	CHECK(stats.xNumberOfSuccessfulFrees == before.xNumberOfSuccessfulFrees + 2);
	vPortFree(blocks[1]);
	vPortFree(blocks[3]);
	xPortResetHeapMinimumEverFreeHeapSize();
	CHECK(xPortGetMinimumEverFreeHeapSize() == whole);
}

static void failures_call_the_hook(void) {
	CHECK(pvPortMalloc(0) == NULL && pvPortMalloc(configTOTAL_HEAP_SIZE) == NULL);
	CHECK(pvPortMalloc(SIZE_MAX) == NULL && pvPortMalloc(SIZE_MAX - 8) == NULL);
	CHECK(failed_allocations == 4);
	CHECK(pvPortCalloc(SIZE_MAX / 2 + 2, 2) == NULL && failed_allocations == 4);
}

static void blocks_are_cleared(void) {
	unsigned char *block = pvPortMalloc(400);

	memset(block, 0x77, 400);
	vPortFree(block);
#if configHEAP_CLEAR_MEMORY_ON_FREE
	CHECK(memchr(block + 16, 0x77, 368) == NULL);
#endif
	CHECK(pvPortCalloc(100, 4) == block && is_filled(block, 400, 0));
	vPortFree(block);
}

static void churn_keeps_blocks_aligned_and_apart(void) {
	unsigned char *blocks[BLOCKS] = {NULL};
	size_t sizes[BLOCKS] = {0};
	unsigned int random = 1;

	for (int turn = 0; turn < 20000; turn++) {
		int i = (int) (next_random(&random) % BLOCKS);
		CHECK(blocks[i] == NULL || is_filled(blocks[i], sizes[i], i));
		vPortFree(blocks[i]);
		sizes[i] = 1 + next_random(&random) % (turn % 8 == 0 ? 12000 : 250);
		blocks[i] = pvPortMalloc(sizes[i]);
		CHECK((uintptr_t) blocks[i] % portBYTE_ALIGNMENT == 0);
		if (blocks[i] != NULL) {
			memset(blocks[i], i, sizes[i]);
		}
	}
	for (int i = 0; i < BLOCKS; i++) {
		vPortFree(blocks[i]);
	}
}

int main(int argc, char **argv) {
	void *first = pvPortMalloc(24);
	void *second = pvPortMalloc(24);

	vPortFree(first);
	vPortFree(strcmp(argv[argc - 1], "twice") == 0 ? first : NULL);
	vPortFree(strcmp(argv[argc - 1], "foreign") == 0 ? (void *) argv : NULL);
	vPortFree(second);
	size_t whole = xPortGetFreeHeapSize();
	CHECK(whole > configTOTAL_HEAP_SIZE * 0.96);

	statistics_follow_the_blocks(whole);
	failures_call_the_hook();
	blocks_are_cleared();
	churn_keeps_blocks_aligned_and_apart();
	CHECK(failed_allocations > 4);
	CHECK(heap_stats().xNumberOfFreeBlocks == 1 && xPortGetFreeHeapSize() == whole && traced_bytes == 0);

	first = pvPortMalloc(5000);
	vPortHeapResetState();
	CHECK(heap_stats().xNumberOfSuccessfulAllocations == 0 && pvPortMalloc(5000) == first);
	pass();
}
