/* Packet buffers in internal RAM, and small objects in a second bank. */
#include <stdio.h>

#include "duk_alloc_static.h"

static DUK_POOL_BLOCKS(8, 1500) packets;
static uint64_t second_bank[6144 / 8];

static int count_blocks(void *udata, size_t size) {
	int count = 0;

	while (duk_alloc_pool(udata, size) != NULL) {
		count++;
	}
	return count;
}

int main(void) {
	static const unsigned int sizes[] = {16, 64, 256};
	duk_pool_state states[3];
	duk_pool_global global;
	void *packet_pool = DUK_POOL_INIT_BLOCKS(&packets);
	void *object_pool =
		duk_alloc_pool_init_even((char *) second_bank, sizeof(second_bank), sizes, states, 3, &global);

	printf("%d packets\n", count_blocks(packet_pool, 1500));
	printf("%d blocks of 256 bytes\n", count_blocks(object_pool, 256));
	return 0;
}
