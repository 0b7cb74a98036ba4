/* Timer 0 of the mps2-an385 board, which counts down at 25 MHz.  Under QEMU's
 * -icount shift=N an instruction takes 2^N ns, so the timer counts instructions.
 */
#if !defined(BENCH_M3_CLOCK_H_INCLUDED)
#define BENCH_M3_CLOCK_H_INCLUDED

#include <stdint.h>

#define TIMER ((volatile uint32_t *) 0x40000000u)

enum { TIMER_CONTROL, TIMER_VALUE, TIMER_RELOAD, NANOSECONDS_PER_TICK = 40 };

static inline void start_clock(void) {
	TIMER[TIMER_RELOAD] = UINT32_MAX;
	TIMER[TIMER_VALUE] = UINT32_MAX;
	TIMER[TIMER_CONTROL] = 1;
}

static inline uint32_t read_clock(void) {
	return ~TIMER[TIMER_VALUE];
}

#endif
