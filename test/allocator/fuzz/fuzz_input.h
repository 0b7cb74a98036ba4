/* Reads numbers from a fuzzer's input; past its end they are 0. */
#if !defined(TEST_FUZZ_INPUT_H_INCLUDED)
#define TEST_FUZZ_INPUT_H_INCLUDED

#include <stddef.h>
#include <stdint.h>

typedef struct {
	const uint8_t *at;
	const uint8_t *end;
} fuzz_input;

static inline uint32_t take_bytes(fuzz_input *input, unsigned int count) {
	uint32_t number = 0;

	for (; count > 0 && input->at < input->end; count--) {
		number = number << 8 | *input->at++;
	}
	return number;
}

/* Small numbers are short, and so likely, but any can occur. */
static inline uint32_t take_number(fuzz_input *input) {
	uint32_t first = take_bytes(input, 1);
	return first < 240 ? first : take_bytes(input, first < 253 ? 2 : 4);
}

#endif
