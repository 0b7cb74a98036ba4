/* The functions of duk_pool_app.h, for firmware that compiles its scripts on the device.
 * Compile it in this folder, with firmware.c and in place of the folder of `build`, after:
 *
 *     duk-pool configure --output-directory js --option-file low_memory --option-file ptrcomp \
 *         -DDUK_ALLOC_POOL_ARENA
 *     duk-pool tune main.js --native board.c --target cortex-m3 --header js/pool_config.h
 *
 * The header itself is in modules/app.
 */
#include <string.h>

#include "duk_pool_app.h"
#include "pool_config.h"

/* The assembler puts the texts in flash, and a function around the module's. */
extern const char main_text[];
extern const char average_text[];
__asm__(".pushsection .rodata\n"
        "main_text: .incbin \"main.js\"\n"
        ".byte 0\n"
        "average_text: .ascii \"function (module) {\"\n"
        ".incbin \"lib/average.js\"\n"
        ".asciz \"}\"\n"
        ".popsection");

static duk_ret_t require(duk_context *ctx) {
	if (strcmp(duk_require_string(ctx, 0), "./lib/average") != 0) {
		return DUK_RET_ERROR;
	}
	duk_push_object(ctx);
	duk_compile_string(ctx, DUK_COMPILE_FUNCTION, average_text);
	duk_dup(ctx, -2);
	duk_call(ctx, 1);
	duk_get_prop_string(ctx, -2, "exports");
	return 1;
}

duk_context *duk_pool_create_heap(duk_fatal_function on_fatal) {
	static char region[DUK_POOL_REGION_SIZE] __attribute__((aligned(8)));
	static duk_pool_state states[DUK_POOL_NUM_POOLS];
	static duk_pool_global global;
	void *udata =
		duk_alloc_pool_init(region, sizeof(region), duk_pool_configs, states, DUK_POOL_NUM_POOLS, &global);

	return udata == NULL ? NULL
	                     : duk_create_heap(duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata, on_fatal);
}

duk_bool_t duk_pool_push_script(duk_context *ctx, const char *name) {
	if (strcmp(name, "main.js") != 0) {
		return 0;
	}
	duk_push_c_function(ctx, require, 1);
	duk_put_global_string(ctx, "require");
	duk_compile_string(ctx, 0, main_text);
	return 1;
}
