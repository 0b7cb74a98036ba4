/* What the engine's probes of writes to flash call: prints "write FILE:LINE KEY". */
#include "duk_pool_flash_layout.h"
#include "duk_pool_positions.h"

#include <stdio.h>

void duk__pool_probe_flash_write(duk_hthread *thr, duk_hstring *key) {
	const char *file = "?";
	const char *function;
	unsigned long line = 0;

	for (duk_activation *call = thr->callstack_curr; call != NULL; call = call->parent) {
		/* The executor holds the newest call's place itself. */
		int is_running = call == thr->callstack_curr && thr->ptr_curr_pc != NULL;
		const duk_instr_t *next = is_running ? *thr->ptr_curr_pc : call->curr_pc;
		if (next != NULL && duk__pool_flash_position(next - 1, &file, &function, &line)) {
			break;
		}
	}
	printf("write %s:%lu %s\n", file, line, key == NULL ? "-" : (const char *) DUK_HSTRING_GET_DATA(key));
}
