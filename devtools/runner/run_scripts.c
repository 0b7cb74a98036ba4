/* Script text stays outside the heap, as it does in flash on a device. */
#include "run_scripts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
	for (duk_idx_t i = 0; i < duk_get_top(ctx); i++) {
		duk_size_t length;
		const char *text = duk_to_lstring(ctx, i, &length);
		emit(" ", i > 0);
		emit(text, length);
	}
	emit("\n", 1);
	return 0;
}

static duk_ret_t prepare_heap(duk_context *ctx, void *unused) {
	(void) unused;
	if (current->after_create != NULL) {
		current->after_create(ctx);
	}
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

static duk_ret_t push_prepared(duk_context *ctx, void *name) {
	return current->push_script(ctx, (const char *) name) ? 1 : 0;
}

/* Pushes the function, or the error.  Returns 0 if the file cannot be read. */
static int compile_file(duk_context *ctx, const char *path) {
	size_t length;
	char *text = read_file(path, &length);

	if (text == NULL) {
		return 0;
	}
	if (length >= 2 && memcmp(text, "#!", 2) == 0) {
		text[0] = text[1] = '/';
	}
	if (current->keeps_file_names) {
		duk_push_string(ctx, path);
		(void) duk_pcompile_lstring_filename(ctx, 0, text, length);
	} else {
		(void) duk_pcompile_lstring(ctx, 0, text, length);
	}
	free(text);
	return 1;
}

static run_outcome run_file(duk_context *ctx, char *path) {
	if (current->push_script != NULL) {
		(void) duk_safe_call(ctx, push_prepared, path, 0, 1);
	}
	if (current->push_script == NULL || duk_is_undefined(ctx, -1)) {
		duk_set_top(ctx, 0);
		if (!compile_file(ctx, path)) {
			(void) fprintf(stderr, "duk-run: %s: cannot read the file\n", path);
			return RUN_BAD_INPUT;
		}
	}
	int threw = !duk_is_function(ctx, -1) || duk_pcall(ctx, 0) != DUK_EXEC_SUCCESS;
	if (threw) {
		(void) fprintf(stderr, "duk-run: %s: %s\n", path, duk_safe_to_string(ctx, -1));
	}
	duk_pop(ctx);
	return threw ? RUN_THREW : RUN_FINISHED;
}

run_outcome run_scripts_in(duk_context *ctx, script_run *run, char *const *paths, int count) {
	run_outcome outcome = RUN_FINISHED;

	current = run;
	run->output_bytes = 0;
	run->output_digest = 2166136261UL;
	if (ctx == NULL || duk_safe_call(ctx, prepare_heap, NULL, 0, 0) != DUK_EXEC_SUCCESS) {
		(void) fprintf(stderr, "duk-run: no room to create the heap\n");
		return RUN_NO_HEAP;
	}
	for (int i = 0; i < count && outcome == RUN_FINISHED; i++) {
		outcome = run_file(ctx, paths[i]);
	}
	return outcome;
}

run_outcome run_scripts(script_run *run, char *const *paths, int count, void (*before_destroy)(void)) {
	current = run;
	run->failed_calls = 0;
	is_creating_heap = 1;
	duk_context *ctx = duk_create_heap(alloc_counted, realloc_counted, run->free, run->udata, on_fatal);
	is_creating_heap = 0;
	run_outcome outcome = run_scripts_in(ctx, run, paths, count);
	if (before_destroy != NULL) {
		before_destroy();
	}
	duk_destroy_heap(ctx);
	return outcome;
}
