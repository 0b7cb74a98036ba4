/* `print` and `console`. */
#include "duk_pool_runtime.h"

void duk__pool_write(const char *text, size_t length) {
	const duk_pool_board *board = duk__pool_runtime.board;

	if (board != NULL && board->write != NULL && length > 0) {
		board->write(text, length);
	}
}

/* Duktape keeps a character above U+FFFF as two surrogates of three bytes each, which is not UTF-8. */
static void duk__write_as_utf8(const char *text, size_t length) {
	const unsigned char *bytes = (const unsigned char *) text;
	size_t written = 0;

	for (size_t at = 0; at + 6 <= length; at++) {
		const unsigned char *pair = bytes + at;
		if (pair[0] == 0xed && pair[1] >> 4 == 0xa && pair[3] == 0xed && pair[4] >> 4 == 0xb) {
			uint32_t high = (pair[1] & 0xfu) << 6 | (pair[2] & 0x3fu);
			uint32_t code = 0x10000 + (high << 10 | (pair[4] & 0xfu) << 6 | (pair[5] & 0x3fu));
			char joined[] = {(char) (0xf0 | code >> 18), (char) (0x80 | (code >> 12 & 0x3f)),
			                 (char) (0x80 | (code >> 6 & 0x3f)), (char) (0x80 | (code & 0x3f))};
			duk__pool_write(text + written, at - written);
			duk__pool_write(joined, sizeof(joined));
			written = at + 6;
			at += 5;
		}
	}
	duk__pool_write(text + written, length - written);
}

duk_ret_t duk__pool_print(duk_context *ctx) {
	duk_idx_t count = duk_get_top(ctx);

	/* First, so that a value that throws leaves no half of a line. */
	for (duk_idx_t i = 0; i < count; i++) {
		duk_to_string(ctx, i);
	}
	for (duk_idx_t i = 0; i < count; i++) {
		duk_size_t length;
		const char *text = duk_get_lstring(ctx, i, &length);
		duk__pool_write(" ", i > 0);
		duk__write_as_utf8(text, length);
	}
	duk__pool_write("\n", 1);
	return 0;
}

static duk_ret_t duk__to_json(duk_context *ctx, void *unused) {
	(void) unused;
	duk_json_encode(ctx, -1);
	return 1;
}

/* Shows objects as JSON, unless they have none, as a cycle or a function does. */
duk_ret_t duk__pool_log(duk_context *ctx) {
	for (duk_idx_t i = 0; i < duk_get_top(ctx); i++) {
		if (duk_is_object(ctx, i) && !duk_is_error(ctx, i)) {
			duk_dup(ctx, i);
			if (duk_safe_call(ctx, duk__to_json, NULL, 1, 1) == DUK_EXEC_SUCCESS && duk_is_string(ctx, -1)) {
				duk_copy(ctx, -1, i);
			}
			duk_pop(ctx);
		}
	}
	return duk__pool_print(ctx);
}
