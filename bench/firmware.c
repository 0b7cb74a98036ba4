/* A whole firmware for QEMU's mps2-an385 board, around a folder that `build` wrote.
 *
 * Runs the scripts that its arguments name.  Then it prints the instructions from creating the heap to
 * destroying it, and the deepest C stack in bytes.
 *
 * SAMPLES_FILE: that file gets the program counter and link register at even intervals.  The interrupts add
 * to both figures.  WITHOUT_ENGINE: runs nothing, to show what the rest of the firmware takes.
 * WITH_RUNTIME: the scripts get the folder's console and timers, and run until no timer is left.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "duk_pool_app.h"
#include "m3_clock.h"

#define PAINT 0xc5c5c5c5u

enum { PAINTED_WORDS = 16384, OWN_FRAME_WORDS = 16 };

static void fail(void *udata, const char *message) {
	(void) udata;
	puts(message);
	exit(1);
}

#if defined(SAMPLES_FILE)
#define SYSTICK ((volatile uint32_t *) 0xe000e010u)
#define VECTOR_TABLE_ADDRESS (*(volatile uintptr_t *) 0xe000ed08u)

enum { SYSTICK_CONTROL, SYSTICK_RELOAD, SYSTICK_VALUE, SYSTICK_ON_WITH_INTERRUPT = 7, SYSTICK_VECTOR = 15 };
/* A prime, so that the samples do not keep step with a loop. */
enum { TICKS_PER_SAMPLE = 53, MOST_SAMPLES = 1 << 19 };
enum { STACKED_LINK_REGISTER = 5, STACKED_PROGRAM_COUNTER = 6 };

static uint32_t samples[MOST_SAMPLES][2];
static volatile size_t sample_count;

__attribute__((used)) static void take_sample(const uint32_t *stacked) {
	if (sample_count < MOST_SAMPLES) {
		samples[sample_count][0] = stacked[STACKED_PROGRAM_COUNTER];
		samples[sample_count][1] = stacked[STACKED_LINK_REGISTER];
		sample_count++;
	}
}

__attribute__((naked)) static void on_systick(void) {
	__asm__("mov r0, sp\n\tb take_sample");
}

static void start_sampling(void) {
	static void (*vectors[SYSTICK_VECTOR + 1])(void) __attribute__((aligned(256)));

	memcpy((void *) vectors, (const void *) VECTOR_TABLE_ADDRESS, sizeof(vectors));
	vectors[SYSTICK_VECTOR] = on_systick;
	VECTOR_TABLE_ADDRESS = (uintptr_t) vectors;
	SYSTICK[SYSTICK_RELOAD] = TICKS_PER_SAMPLE - 1;
	SYSTICK[SYSTICK_VALUE] = 0;
	SYSTICK[SYSTICK_CONTROL] = SYSTICK_ON_WITH_INTERRUPT;
}

static void save_samples(void) {
	FILE *file;

	SYSTICK[SYSTICK_CONTROL] = 0;
	file = fopen(SAMPLES_FILE, "wb");
	if (file == NULL || sample_count == MOST_SAMPLES ||
	    fwrite(samples, sizeof(samples[0]), sample_count, file) != sample_count || fclose(file) != 0) {
		fail(NULL, "too many samples, or cannot write them");
	}
}
#else
#define start_sampling() ((void) 0)
#define save_samples() ((void) 0)
#endif

#if defined(WITHOUT_ENGINE)
#define run_scripts(names) puts(*(names))
#elif defined(WITH_RUNTIME)
static void write_text(const char *text, size_t length) {
	(void) fwrite(text, 1, length, stdout);
}

static void run_scripts(char **names) {
	static const duk_pool_board board = {.write = write_text, .seed = 1, .on_fatal = fail};
	duk_context *ctx = duk_pool_start(&board);

	if (ctx == NULL) {
		fail(NULL, "cannot create the heap");
	}
	for (; *names != NULL; names++) {
		if (!duk_pool_run(ctx, *names)) {
			fail(NULL, "the script failed");
		}
	}
	while (duk_pool_poll(ctx) >= 0) {
	}
	duk_destroy_heap(ctx);
}
#else
/* It joins nothing: a region with no margin has room only for what the runtime's `print` takes. */
static duk_ret_t print(duk_context *ctx) {
	for (duk_idx_t i = 0; i < duk_get_top(ctx); i++) {
		printf(i > 0 ? " %s" : "%s", duk_to_string(ctx, i));
	}
	puts("");
	return 0;
}

static void run_scripts(char **names) {
	duk_context *ctx = duk_pool_create_heap(fail);

	if (ctx == NULL) {
		fail(NULL, "cannot create the heap");
	}
	duk_push_c_function(ctx, print, DUK_VARARGS);
	duk_put_global_string(ctx, "print");
	for (; *names != NULL; names++) {
		if (!duk_pool_push_script(ctx, *names)) {
			fail(NULL, "the folder has no such script");
		}
		if (duk_pcall(ctx, 0) != DUK_EXEC_SUCCESS) {
			fail(NULL, duk_safe_to_string(ctx, -1));
		}
		duk_pop(ctx);
	}
	duk_destroy_heap(ctx);
}
#endif

int main(int argc, char **argv) {
	volatile uint32_t *stack_top;
	unsigned long ticks;
	int depth;

	(void) argc;
	__asm__ volatile("mov %0, sp" : "=r"(stack_top));
	for (depth = OWN_FRAME_WORDS; depth <= PAINTED_WORDS; depth++) {
		stack_top[-depth] = PAINT;
	}
	start_sampling();
	start_clock();
	run_scripts(argv + 1);
	ticks = read_clock();
	for (depth = PAINTED_WORDS; stack_top[-depth] == PAINT; depth--) {
	}
	save_samples();
	printf("%lu %d\n", ticks * NANOSECONDS_PER_TICK, 4 * depth);
	return 0;
}
