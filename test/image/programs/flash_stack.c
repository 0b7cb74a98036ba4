/* Linked into a bare-metal program, prints "stack: BYTES" at its exit: the deepest that its C stack got. */
#include <stdint.h>
#include <stdio.h>

enum { PAINTED_WORDS = 128 * 1024 / 4, OWN_FRAME_WORDS = 16, PAINT = 0x5a17c0de };

static volatile uint32_t *top;

__attribute__((constructor)) static void paint(void) {
	top = (volatile uint32_t *) __builtin_frame_address(0);
	for (int depth = OWN_FRAME_WORDS; depth <= PAINTED_WORDS; depth++) {
		top[-depth] = PAINT;
	}
}

__attribute__((destructor)) static void report(void) {
	int depth = PAINTED_WORDS;

	while (top[-depth] == PAINT) {
		depth--;
	}
	printf("stack: %d\n", depth * 4);
}
