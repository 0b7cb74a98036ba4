/* misuse pool|arena BUG: commits one bug, for a memory checker to report. */
#include "check.h"
#include "duk_alloc_pool.h"

static char region[4096] __attribute__((aligned(8)));

int main(int argc, char **argv) {
	CHECK(argc == 3);
	duk_pool_config table = {strcmp(argv[1], "pool") == 0 ? 32 : DUK_POOL_ARENA, 1, 0};
	duk_pool_state state;
	duk_pool_global global;
	void *udata = duk_alloc_pool_init(region, sizeof(region), &table, &state, 1, &global);
	volatile char *block = (char *) duk_alloc_pool(udata, 21);
	const char *bug = argv[2];

	block[20] = 1;
	if (strcmp(bug, "overrun") == 0) {
		block[21] = 1;
	} else if (strcmp(bug, "overrun-after-shrink") == 0) {
		block = (char *) duk_realloc_pool(udata, (void *) block, 9);
		block[9] = 1;
	}
	/* A live neighbour keeps the freed block from joining the rest of the arena. */
	CHECK(duk_alloc_pool(udata, 8) != NULL);
	duk_free_pool(udata, (void *) block);
	if (strcmp(bug, "write-after-free") == 0) {
		block[16] = 1;
	} else if (strcmp(bug, "read-after-free") == 0) {
		printf("%d\n", block[0]);
	} else if (strcmp(bug, "double-free") == 0) {
		duk_free_pool(udata, (void *) block);
	} else if (strcmp(bug, "realloc-after-free") == 0) {
		(void) duk_realloc_pool(udata, (void *) block, 21);
	}
	if (strcmp(bug, "reuse-without-release") != 0) {
		duk_alloc_pool_release(udata);
	}
	for (volatile char *byte = region; byte < region + sizeof(region); byte++) {
		*byte = 0;
	}
	return 0;
}
