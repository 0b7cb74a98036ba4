/* flash_run REGION_BYTES NAME...
 *
 * Runs each script from flash, or else from the file of that name, on an arena.  Scripts get:
 *
 * print(value...)
 * moduleInFlash(name)   the wrapper function of a module
 * reloaded(function)    a copy, by way of duk_dump_function()
 * poke(object)          stores to the object's first byte, which must crash if that is in flash
 */
#include <stdio.h>
#include <stdlib.h>

#include "duk_alloc_pool.h"

#if defined(DUK_USE_ROM_OBJECTS)
#include "duk_pool_flash.h"
#else
#define duk_pool_push_script(ctx, name) ((void) (ctx), (void) (name), 0)
#define duk__pool_push_module(ctx, name) ((void) (ctx), (void) (name), 0)
#endif

enum { THREW = 1, BAD_INPUT, NO_HEAP, LEAKED, FATAL };
enum { LONGEST_FILE = 1 << 22 };

static duk_ret_t print(duk_context *ctx) {
	for (duk_idx_t i = 0; i < duk_get_top(ctx); i++) {
		duk_size_t size;
		const char *text = duk_to_lstring(ctx, i, &size);
		(void) fputs(i == 0 ? "" : " ", stdout);
		(void) fwrite(text, 1, size, stdout);
	}
	(void) fputs("\n", stdout);
	(void) fflush(stdout);
	return 0;
}

static duk_ret_t module(duk_context *ctx) {
	return duk__pool_push_module(ctx, duk_require_string(ctx, 0)) ? 1 : 0;
}

static duk_ret_t reloaded(duk_context *ctx) {
	duk_dump_function(ctx);
	duk_load_function(ctx);
	return 1;
}

static duk_ret_t poke(duk_context *ctx) {
	volatile char *first = (volatile char *) duk_require_heapptr(ctx, 0);
	char byte = *first;

	*first = byte;
	return 0;
}

static duk_ret_t define_globals(duk_context *ctx, void *unused) {
	static const duk_function_list_entry functions[] = {{"print", print, DUK_VARARGS},
	                                                    {"moduleInFlash", module, 1},
	                                                    {"reloaded", reloaded, 1},
	                                                    {"poke", poke, 1},
	                                                    {NULL, NULL, 0}};

	(void) unused;
	duk_push_global_object(ctx);
	duk_put_function_list(ctx, -1, functions);
	return 0;
}

static void compile_file(duk_context *ctx, const char *name) {
	static char text[LONGEST_FILE];
	FILE *file = fopen(name, "rb");

	if (file == NULL) {
		printf("%s: neither in flash nor a file\n", name);
		exit(BAD_INPUT);
	}
	size_t size = fread(text, 1, sizeof(text), file);
	(void) fclose(file);
	duk_push_string(ctx, name);
	duk_compile_lstring_filename(ctx, 0, text, size);
}

static duk_ret_t run_script(duk_context *ctx, void *name) {
	if (!duk_pool_push_script(ctx, (const char *) name)) {
		compile_file(ctx, (const char *) name);
	}
	duk_push_global_object(ctx);
	duk_call_method(ctx, 0);
	return 0;
}

static void on_fatal(void *udata, const char *message) {
	(void) udata;
	printf("fatal: %s\n", message);
	exit(FATAL);
}

static int run_scripts(void *udata, char **names) {
	duk_context *ctx = duk_create_heap(duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata, on_fatal);
	int status = ctx != NULL && duk_safe_call(ctx, define_globals, NULL, 0, 0) == 0 ? 0 : NO_HEAP;

	for (; status == 0 && *names != NULL; names++) {
		if (duk_safe_call(ctx, run_script, *names, 0, 1) != 0) {
			printf("uncaught: %s\n", duk_safe_to_string(ctx, -1));
			status = THREW;
		}
		duk_pop(ctx);
	}
	duk_destroy_heap(ctx);
	return status;
}

int main(int argc, char **argv) {
	static const duk_pool_config table[] = {{DUK_POOL_ARENA, 1, 0}};
	static duk_pool_state state;
	static duk_pool_global global;
	static char *region;
	duk_pool_global_stats left;

	size_t size = argc > 2 ? strtoul(argv[1], NULL, 10) : 0;
	region = (char *) malloc(size + 1);
	if (duk_alloc_pool_init(region, size, table, &state, 1, &global) == NULL) {
		return BAD_INPUT;
	}
	int status = run_scripts(&global, argv + 2);
	duk_alloc_pool_get_global_stats(&global, &left);
	return left.used_bytes == 0 ? status : LEAKED;
}
