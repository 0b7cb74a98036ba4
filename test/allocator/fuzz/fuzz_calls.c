/* Any sequence of calls, against the shadow model. */
#include "fixture.h"
#include "fuzz_input.h"
#include "shadow.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	static const duk_pool_config table[] = {{16, 1, 0},  {24, 1, 0},
	                                        {64, 2, 0},  {520, 4, 0},
	                                        {512, 4, 0}, {DUK_POOL_ARENA, 12, DUK_POOL_MIN_ARENA_BYTES}};
	fuzz_input input = {data, data + size};
	uint32_t kind = take_bytes(&input, 1) % 3;
	/* The arena alone, the hybrid, or the pools alone. */
	const duk_pool_config *rows = kind == 0 ? table + COUNT(table) - 1 : table;
	int row_count = kind == 0 ? 1 : COUNT(table) - (kind == 2);
	/* Short numbers are the likeliest, so most regions are near the least that init accepts. */
	size_t bytes = (kind == 2 ? 1 : DUK_POOL_MIN_ARENA_BYTES) + (size_t) take_number(&input) % 65536;

	open_heap(rows, row_count, bytes);
	shadow_begin(region, bytes);
	while (input.at < input.end) {
		uint32_t slot = take_bytes(&input, 1);
		shadow_call(slot % 32, slot >= 192 ? 0 : take_number(&input), slot / 32);
	}
	shadow_end();
	return 0;
}
