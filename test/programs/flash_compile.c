/* Compiled with -Dduk_compile_raw=find_in_flash, this gives a program that compiles a text the script in
 * flash whose name is that text.
 */
#include <stdio.h>

#include "duk_pool_flash.h"

static duk_ret_t push_named(duk_context *ctx, void *name) {
	if (!duk_pool_push_script(ctx, (const char *) name)) {
		(void) duk_fatal(ctx, "no such script in flash");
	}
	return 1;
}

duk_int_t duk_compile_raw(duk_context *ctx, const char *src_buffer, duk_size_t src_length, duk_uint_t flags) {
	char name[64];

	(void) snprintf(name, sizeof(name), "%.*s", (int) src_length, src_buffer);
	/* The low bits count the arguments on the stack, such as a file name. */
	return duk_safe_call(ctx, push_named, name, (duk_idx_t) (flags & 7U), 1);
}
