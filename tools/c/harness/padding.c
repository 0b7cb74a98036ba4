/* Adds a few unused bytes to the blocks of strings and buffers, so that equal lengths stop fitting each
 * other's gaps.  A script cannot tell, so this also serves for lengths that it computes from numbers.
 */
#include "harness.h"
#include "inputs.h"

static size_t latest_length, latest_padding;

uint32_t draw_below(uint32_t limit) {
	static uint64_t state;

	/* Knuth's linear congruential generator.  The seed chooses the increment, which must be odd. */
	state = state * 6364136223846793005u + (2 * (uint64_t) job.input_seed + 1) * 1442695040888963407u;
	return (uint32_t) ((state >> 32) * limit >> 32);
}

static size_t new_padding(size_t length) {
	/* The engine's start and the compiler do the same on every device. */
	if (job.padding_percent == 0 || live_context == NULL || file_being_compiled != NULL) {
		return 0;
	}
	return draw_below((uint32_t) ((uint64_t) length * job.padding_percent / 100) + 1);
}

size_t buffer_padding(size_t length) {
	latest_length = length;
	latest_padding = new_padding(length);
	return latest_padding;
}

/* Duktape builds most strings in a buffer first.  On a device both are equally long, and so they are here. */
size_t string_padding(size_t length) {
	int is_from_buffer = length == latest_length;

	latest_length = SIZE_MAX;
	return is_from_buffer ? latest_padding : new_padding(length);
}
