/* The stand-ins `print` and `console`. */
#include <stdio.h>
#include <string.h>

#include "harness.h"

enum { MAX_KEPT_BYTES = 1 << 20 };

int errors_are_expected;

static FILE *kept_output;
static uint32_t output_digest = DIGEST_START;
static unsigned long output_bytes;

/* Leaves out the number in a traceback's "duk_js_call.c:1440", which changes to the engine move. */
static void emit(const char *text, size_t length) {
	int is_in_c_line = 0;

	for (size_t i = 0; i < length; i++) {
		is_in_c_line |= i >= 3 && memcmp(text + i - 3, ".c:", 3) == 0;
		is_in_c_line &= text[i] >= '0' && text[i] <= '9';
		if (is_in_c_line) {
			continue;
		}
		output_digest = digested(output_digest, (unsigned char) text[i]);
		if (kept_output != NULL && output_bytes < MAX_KEPT_BYTES) {
			(void) fputc(text[i], kept_output);
		}
		output_bytes++;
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

static duk_ret_t encode(duk_context *ctx, void *unused) {
	(void) unused;
	duk_json_encode(ctx, -1);
	return 1;
}

/* Shows what objects hold, as consoles do: that text takes memory on the device too. */
static duk_ret_t console_log(duk_context *ctx) {
	for (duk_idx_t i = 0; i < duk_get_top(ctx); i++) {
		if (duk_is_object(ctx, i) && !duk_is_error(ctx, i)) {
			duk_dup(ctx, i);
			errors_are_expected++;
			if (duk_safe_call(ctx, encode, NULL, 1, 1) == DUK_EXEC_SUCCESS && duk_is_string(ctx, -1)) {
				duk_copy(ctx, -1, i);
			}
			errors_are_expected--;
			duk_pop(ctx);
		}
	}
	return print(ctx);
}

static void define_console(duk_context *ctx) {
	static const char *const methods[] = {"log", "info", "warn", "error", "debug"};

	duk_push_object(ctx);
	for (size_t i = 0; i < sizeof(methods) / sizeof(methods[0]); i++) {
		duk_push_c_function(ctx, console_log, DUK_VARARGS);
		duk_put_prop_string(ctx, -2, methods[i]);
	}
	duk_put_global_string(ctx, "console");
}

void define_output(duk_context *ctx) {
	if (job.output_path != NULL && (kept_output = fopen(job.output_path, "wb")) == NULL) {
		give_up("cannot write the output");
	}
	if (job_wants("print")) {
		duk_push_c_function(ctx, print, DUK_VARARGS);
		duk_put_global_string(ctx, "print");
	}
	if (job_wants("console")) {
		define_console(ctx);
	}
}

void close_output_records(void) {
	report_figure("output_bytes", output_bytes);
	report_figure("output_digest", output_digest);
	if (kept_output != NULL && (ferror(kept_output) | fclose(kept_output)) != 0) {
		give_up("cannot write the output");
	}
}
