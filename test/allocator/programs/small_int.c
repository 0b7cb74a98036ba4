/* Random calls where an int has 16 bits: an ATmega1284P, which prints through its first UART. */
#include <avr/io.h>
#include <avr/sleep.h>
#include <string.h>

#include "duk_alloc_inspect.h"

enum { SLOTS = 32, CALLS = 1500, CALLS_PER_CHECK = 100 };

static char region[12000];
static duk_pool_state states[3];
static duk_pool_global heap;

static unsigned int random_below(unsigned int limit) {
	static uint32_t state = 1;

	state = state * 1664525 + 1013904223;
	return (unsigned int) (state >> 16) % limit;
}

static const char *churn(const duk_pool_config *table, int rows) {
	void *blocks[SLOTS] = {NULL};

	if (duk_alloc_pool_init(region, sizeof(region), table, states, rows, &heap) == NULL) {
		return "init refused the table";
	}
	size_t largest_at_start = duk_alloc_pool_largest_free(&heap);
	for (int call = 0; call < CALLS; call++) {
		void **block = &blocks[random_below(SLOTS)];
		size_t size = random_below(3) == 0 ? 0 : 1 + random_below(8u << random_below(10));
		size_t largest = duk_alloc_pool_largest_free(&heap);
		void *placed = duk_realloc_pool(&heap, *block, size);
		if (placed != NULL) {
			memset(placed, 0xff, size);
		} else if (size != 0 && size <= largest) {
			return "a request that fits failed";
		}
		*block = placed != NULL || size == 0 ? placed : *block;
		if (call % CALLS_PER_CHECK == 0 && duk_alloc_pool_check(&heap) != NULL) {
			return duk_alloc_pool_check(&heap);
		}
	}
	for (int i = 0; i < SLOTS; i++) {
		duk_free_pool(&heap, blocks[i]);
	}
	return duk_alloc_pool_largest_free(&heap) == largest_at_start ? NULL : "memory was lost";
}

static void print(const char *text) {
	for (UCSR0B = 1 << TXEN0; *text != '\0'; text++) {
		loop_until_bit_is_set(UCSR0A, UDRE0);
		UDR0 = (uint8_t) *text;
	}
}

int main(void) {
	static const duk_pool_config table[] = {{16, 1, 0}, {1000, 20, 0}, {DUK_POOL_ARENA, 20, 0}};
	const char *error = churn(table, 2);

	error = error != NULL ? error : churn(table, 3);
	error = error != NULL ? error : churn(table + 2, 1);
	print(error != NULL ? error : "all passed");
	print("\n");
	/* With interrupts off, this ends the simulation. */
	sleep_mode();
	return 0;
}
