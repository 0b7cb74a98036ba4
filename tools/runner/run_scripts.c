/* Script text stays outside the heap, as it does in flash on a device. */
#include "run_scripts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "duk_run_print.h"

/* Compression macros may replace a heap's udata, so `print` finds the run here. */
static script_run *current;
static int is_creating_heap;

static void *counted(void *block, duk_size_t size) {
	current->failed_calls += block == NULL && size != 0;
	return block;
}

static void *alloc_counted(void *udata, duk_size_t size) {
	return counted(current->alloc(udata, size), size);
}

static void *realloc_counted(void *udata, void *ptr, duk_size_t size) {
	return counted(current->realloc(udata, ptr, size), size);
}

static void emit(const char *text, size_t length) {
	for (size_t i = 0; i < length; i++) {
		/* FNV-1a */
		current->output_digest =
			(current->output_digest ^ (unsigned char) text[i]) * 16777619UL & 0xffffffffUL;
	}
	current->output_bytes += length;
	if (!current->quiet) {
		(void) fwrite(text, 1, length, stdout);
	}
}

static duk_ret_t print(duk_context *ctx) {
	print_arguments(ctx, emit);
	return 0;
}

static duk_ret_t define_print(duk_context *ctx, void *unused) {
	(void) unused;
	duk_push_c_function(ctx, print, DUK_VARARGS);
	duk_put_global_string(ctx, "print");
	return 0;
}

static void on_fatal(void *udata, const char *message) {
	(void) udata;
	if (is_creating_heap && current->failed_calls > 0 && message != NULL &&
	    strncmp(message, "uncaught", 8) == 0) {
		(void) fputs("duk-run: no room to create the heap's built-ins\n", stderr);
		exit(RUN_FATAL_NO_HEAP);
	}
	(void) fprintf(stderr, "duk-run: fatal error: %s\n", message == NULL ? "no message" : message);
	exit(RUN_FATAL);
}

/* Returns malloc'd text, or NULL. */
static char *read_file(const char *path, size_t *length) {
	FILE *file = fopen(path, "rb");
	char *text = NULL;
	size_t capacity = 0;

	*length = 0;
	while (file != NULL && *length == capacity) {
		capacity = capacity * 2 + 4096;
		char *larger = (char *) realloc(text, capacity);
		if (larger == NULL) {
			break;
		}
		text = larger;
		*length += fread(text + *length, 1, capacity - *length, file);
	}
	if (file == NULL || !feof(file)) {
		free(text);
		text = NULL;
	}
	if (file != NULL) {
		(void) fclose(file);
	}
	return text;
}

static run_outcome run_file(duk_context *ctx, const char *path) {
	size_t length;
	char *text = read_file(path, &length);

	if (text == NULL) {
		(void) fprintf(stderr, "duk-run: %s: cannot read the file\n", path);
		return RUN_BAD_INPUT;
	}
	if (length >= 2 && memcmp(text, "#!", 2) == 0) {
		text[0] = text[1] = '/';
	}
	int threw = duk_pcompile_lstring(ctx, 0, text, length) != 0 || duk_pcall(ctx, 0) != DUK_EXEC_SUCCESS;
	if (threw) {
		(void) fprintf(stderr, "duk-run: %s: %s\n", path, duk_safe_to_string(ctx, -1));
	}
	duk_pop(ctx);
	free(text);
	return threw ? RUN_THREW : RUN_FINISHED;
}

run_outcome run_scripts(script_run *run, char *const *paths, int count, void (*before_destroy)(void)) {
	run_outcome outcome = RUN_NO_HEAP;

	current = run;
	run->failed_calls = run->output_bytes = 0;
	run->output_digest = 2166136261UL;
	is_creating_heap = 1;
	duk_context *ctx = duk_create_heap(alloc_counted, realloc_counted, run->free, run->udata, on_fatal);
	is_creating_heap = 0;
	if (ctx != NULL && run->after_create != NULL) {
		run->after_create(ctx);
	}
	if (ctx != NULL && duk_safe_call(ctx, define_print, NULL, 0, 0) == DUK_EXEC_SUCCESS) {
		outcome = RUN_FINISHED;
	} else {
		(void) fprintf(stderr, "duk-run: no room to create the heap\n");
	}
	for (int i = 0; i < count && outcome == RUN_FINISHED; i++) {
		outcome = run_file(ctx, paths[i]);
	}
	if (before_destroy != NULL) {
		before_destroy();
	}
	duk_destroy_heap(ctx);
	return outcome;
}
