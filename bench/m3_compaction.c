/* firmware SCRIPT SECONDS: prints what compacting costs in a folder of `build --compact`.
 * The linker must wrap duk__pool_compact and duk__compact_slide.
 */
#include <stdio.h>
#include <stdlib.h>

#include "duk_pool_app.h"
#include "m3_clock.h"

#define PAINT 0xc5c5c5c5u

enum { PAINTED_WORDS = 200 };

void duk_pool_define_natives(duk_context *ctx);
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker chooses these names */
void __real_duk__pool_compact(void);
void __real_duk__compact_slide(void *compactor, void *work, void *udata);

static unsigned long compactions, live_bytes, stack_bytes;
static uint32_t all_ticks, pause_ticks, longest_ticks, painting_ticks;

void __wrap_duk__compact_slide(void *compactor, void *work, void *udata) {
	compactions++;
	__real_duk__compact_slide(compactor, work, udata);
}

void __wrap_duk__pool_compact(void) {
	uint32_t entry = read_clock();
	unsigned long earlier = compactions;
	volatile uint32_t *stack;
	unsigned long depth;

	__asm__ volatile("mov %0, sp" : "=r"(stack));
	for (depth = 1; depth <= PAINTED_WORDS; depth++) {
		*(stack - depth) = PAINT;
	}
	uint32_t start = read_clock();
	__real_duk__pool_compact();
	uint32_t ticks = read_clock() - start;
	all_ticks += ticks;
	if (compactions != earlier) {
		for (depth = PAINTED_WORDS; *(stack - depth) == PAINT; depth--) {
		}
		stack_bytes = 4 * depth > stack_bytes ? 4 * depth : stack_bytes;
		pause_ticks += ticks;
		longest_ticks = ticks > longest_ticks ? ticks : longest_ticks;
		live_bytes += duk_pool_get_usage().used_bytes;
	}
	painting_ticks += read_clock() - entry - ticks;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void stop(const char *file, int line, const char *message) {
	printf("%s:%d: %s\n", file, line, message);
	exit(1);
}

int main(int argc, char **argv) {
	static const duk_pool_board board = {.seed = 1, .on_error = stop};
	duk_context *ctx = argc == 3 ? duk_pool_start(&board) : NULL;

	if (ctx == NULL) {
		return 2;
	}
	duk_pool_define_natives(ctx);
	start_clock();
	duk_pool_run(ctx, argv[1]);
	for (long left_ms = 1000 * strtol(argv[2], NULL, 10); left_ms > 0;) {
		left_ms -= duk_pool_poll(ctx);
	}
	unsigned long run_ticks = read_clock() - painting_ticks;
	printf("%lu %lu %lu %lu %lu %lu\n", run_ticks, (unsigned long) all_ticks, (unsigned long) pause_ticks,
	       (unsigned long) longest_ticks, live_bytes, stack_bytes);
	return 0;
}
