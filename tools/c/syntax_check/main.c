/* Compiles the file that is named, and runs nothing.  If that fails, it prints the line and the error. */
#include <stdio.h>

#include "duktape.c" /* NOLINT(bugprone-suspicious-include) */

static void push_text(duk_context *ctx, FILE *file) {
	char piece[65536];
	size_t length;

	duk_push_string(ctx, "");
	while ((length = fread(piece, 1, sizeof(piece), file)) > 0) {
		duk_push_lstring(ctx, piece, length);
		duk_concat(ctx, 2);
	}
}

int main(int argc, char **argv) {
	duk_context *ctx = duk_create_heap_default();
	FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;

	if (ctx == NULL || file == NULL) {
		return 1;
	}
	push_text(ctx, file);
	(void) fclose(file);
	duk_push_string(ctx, argv[1]);
	if (duk_pcompile(ctx, 0) != 0) {
		duk_get_prop_string(ctx, -1, "lineNumber");
		printf("%ld ", (long) duk_get_int_default(ctx, -1, 1));
		printf("%s\n", duk_safe_to_string(ctx, -2));
	}
	duk_destroy_heap(ctx);
	return 0;
}
