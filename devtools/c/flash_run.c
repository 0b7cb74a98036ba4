/* flash_run REGION_BYTES NAME...
 *
 * The script runner on an arena, with scripts from flash, or else from the file of that name.  They also get:
 *
 * moduleInFlash(name)   the wrapper function of a module
 * reloaded(function)    a copy, by way of duk_dump_function()
 * poke(object)          stores to the object's first byte, which must crash if that is in flash
 */
#include "check.h"
#include "duk_alloc_pool.h"
#include "run_scripts.h"

#if defined(DUK_USE_ROM_OBJECTS)
#include "duk_pool_flash.h"
#else
#define duk_pool_push_script NULL
#define duk__pool_push_module(ctx, name) ((void) (ctx), (void) (name), 0)
#endif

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

	(void) fflush(stdout);
	*first = byte;
	return 0;
}

static void define_globals(duk_context *ctx) {
	static const duk_function_list_entry functions[] = {
		{"moduleInFlash", module, 1}, {"reloaded", reloaded, 1}, {"poke", poke, 1}, {NULL, NULL, 0}};

	duk_push_global_object(ctx);
	duk_put_function_list(ctx, -1, functions);
	duk_pop(ctx);
}

int main(int argc, char **argv) {
	static const duk_pool_config table[] = {{DUK_POOL_ARENA, 1, 0}};
	static duk_pool_state state;
	static duk_pool_global global;
	static char *region;
	script_run run = {.alloc = duk_alloc_pool,
	                  .realloc = duk_realloc_pool,
	                  .free = duk_free_pool,
	                  .udata = &global,
	                  .after_create = define_globals,
	                  .push_script = duk_pool_push_script,
	                  .keeps_file_names = 1};
	duk_pool_global_stats left;

	CHECK(argc > 2);
	size_t size = strtoul(argv[1], NULL, 10);
	region = (char *) malloc(size);
	CHECK(duk_alloc_pool_init(region, size, table, &state, 1, &global) != NULL);
	run_outcome outcome = run_scripts(&run, argv + 2, argc - 2, NULL);
	duk_alloc_pool_get_global_stats(&global, &left);
	CHECK(left.used_bytes == 0);
	return (int) outcome;
}
