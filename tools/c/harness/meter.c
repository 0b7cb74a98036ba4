/* The deepest C stack and the instructions of a run, on QEMU's mps2-an385 board. */
#include "harness.h"

#if defined(HARNESS_STACK_BYTES)
#define PAINT 0xc5c5c5c5u
/* Timer 0 counts down at 25 MHz.  Under -icount shift=0 an instruction takes 1 ns. */
#define TIMER ((volatile uint32_t *) 0x40000000u)

enum { TIMER_CONTROL, TIMER_VALUE, TIMER_RELOAD };
enum { OWN_FRAME_WORDS = 16, PAINTED_WORDS = (HARNESS_STACK_BYTES - 4096) / 4 };

static volatile uint32_t *stack_top;

void run_metered(void (*work)(void)) {
	__asm__ volatile("mov %0, sp" : "=r"(stack_top));
	for (int depth = OWN_FRAME_WORDS; depth <= PAINTED_WORDS; depth++) {
		stack_top[-depth] = PAINT;
	}
	TIMER[TIMER_RELOAD] = UINT32_MAX;
	TIMER[TIMER_VALUE] = UINT32_MAX;
	TIMER[TIMER_CONTROL] = 1;
	work();
}

void report_meter(void) {
	uint32_t ticks = ~TIMER[TIMER_VALUE];
	int depth = PAINTED_WORDS;

	while (stack_top[-depth] == PAINT) {
		depth--;
	}
	if (depth == PAINTED_WORDS) {
		give_up("the scripts overflow the emulated board's C stack");
	}
	report_figure("stack_bytes", 4UL * (unsigned long) depth);
	report_figure("ticks_of_40_instructions", ticks);
}
#else
void run_metered(void (*work)(void)) {
	work();
}

void report_meter(void) {
}
#endif

#if defined(__wasm__)
/* The tag that longjmp throws, which some file must define. */
__asm__(".globl __c_longjmp\n.tagtype __c_longjmp i32\n__c_longjmp:\n");
#endif
