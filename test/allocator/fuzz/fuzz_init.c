/* Any table and region: init refuses with a reason and writes nothing, or gives a sound heap. */
#include "fixture.h"
#include "fuzz_input.h"
#include "shadow.h"

enum { MAX_BYTES = 16384 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	fuzz_input input = {data, data + size};
	duk_pool_config table[MAX_ROWS];
	char *start = region + take_bytes(&input, 1) % 8;
	size_t bytes = take_bytes(&input, 2) % MAX_BYTES;
	int rows = 0;

	for (; rows < MAX_ROWS && input.at < input.end; rows++) {
		table[rows].size = take_number(&input);
		table[rows].a = take_number(&input);
		table[rows].b = take_number(&input);
	}
	reset_fixture();
	void *udata = duk_alloc_pool_init(start, bytes, table, states, rows, &heap);
	CHECK((udata == NULL) == (duk_alloc_pool_init_error(start, bytes, table, rows) != NULL));
	if (udata == NULL) {
		CHECK((unsigned char) region[0] == 0xa5 && memcmp(region, region + 1, MAX_BYTES + 8) == 0);
		return 0;
	}
	shadow_begin(start, bytes);
	for (int i = 0; i < rows; i++) {
		CHECK(table[i].size == DUK_POOL_ARENA || states[i].count >= table[i].b / table[i].size);
		shadow_call((unsigned int) i, table[i].size, table[i].a);
	}
	shadow_end();
	return 0;
}
