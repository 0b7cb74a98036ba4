/* `print` and `console`. */
#include "duk_pool_runtime.h"
#include "duk_pool_uses.h"

#include <string.h>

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

duk_bool_t duk__pool_has_parts(duk_context *ctx, duk_idx_t value) {
	return duk_check_type_mask(ctx, value,
	                           DUK_TYPE_MASK_OBJECT | DUK_TYPE_MASK_BUFFER | DUK_TYPE_MASK_LIGHTFUNC);
}

void duk__pool_to_shown(duk_context *ctx, duk_idx_t value) {
	double number = duk_get_number(ctx, value);

	value = duk_normalize_index(ctx, value);
	if (duk_is_symbol(ctx, value)) {
		/* A symbol is a string of one marking byte, the description, and perhaps 0xff and more. */
		const char *description = duk_get_string(ctx, value) + 1;
		duk_push_string(ctx, "Symbol(");
		duk_push_lstring(ctx, description, strcspn(description, "\xff"));
		duk_push_string(ctx, ")");
		duk_concat(ctx, 3);
		duk_replace(ctx, value);
	} else if (number == 0 && 1 / number < 0) {
		duk_push_string(ctx, "-0");
		duk_replace(ctx, value);
	}
	duk_to_string(ctx, value);
}

static void duk__to_logged(duk_context *ctx, duk_idx_t value) {
	if (DUK__POOL_CONSOLE_HAS(objects) && duk__pool_has_parts(ctx, value)) {
		duk__pool_inspect(ctx, value);
	} else {
		duk__pool_to_shown(ctx, value);
	}
}

/* As parseInt() and parseFloat(), which --strip may have left out. */
static void duk__to_leading_number(duk_context *ctx, duk_idx_t value, const char *digits) {
	const char *text = duk_to_string(ctx, value);
	size_t start = strspn(text, " +-");
	size_t length = strspn(text + start, digits);

	duk_push_lstring(ctx, length > 0 ? text : "?", length > 0 ? start + length : 1);
	duk_to_number(ctx, -1);
	duk_replace(ctx, value);
}

/* True if a script has given the object a toString() of its own. */
static duk_bool_t duk__has_own_text(duk_context *ctx, duk_idx_t value) {
	duk_get_prop_string(ctx, value, "toString");
	duk_bool_t is_scripted = duk_is_ecmascript_function(ctx, -1);
	duk_pop(ctx);
	return is_scripted || duk_is_function(ctx, value);
}

/* Replaces a value with the text that %`letter` stands for. */
static void duk__convert(duk_context *ctx, duk_idx_t value, char letter) {
	if (letter == 'c') {
		duk_push_string(ctx, "");
		duk_replace(ctx, value);
	} else if (letter == 'j') {
		duk_dup(ctx, value);
		if (duk_safe_call(ctx, duk__to_json, NULL, 1, 1) != DUK_EXEC_SUCCESS) {
			duk_pop(ctx);
			duk_push_string(ctx, "[Circular]");
		}
		duk_replace(ctx, value);
	} else if (letter == 'o' || letter == 'O') {
		duk__pool_inspect(ctx, value);
	} else if (letter == 's') {
		if (duk__pool_has_parts(ctx, value) && duk__has_own_text(ctx, value)) {
			duk_to_string(ctx, value);
		}
	} else if (duk_is_symbol(ctx, value)) {
		duk_push_nan(ctx);
		duk_replace(ctx, value);
	} else if (letter == 'd' || (letter == 'f' && duk_is_number(ctx, value))) {
		duk_to_number(ctx, value);
	} else {
		duk__to_leading_number(ctx, value, letter == 'i' ? "0123456789" : "0123456789.");
	}
	duk__to_logged(ctx, value);
}

/* Fills in the first argument from those that follow it, and removes the ones that it takes. */
static void duk__fill_in_format(duk_context *ctx) {
	duk_size_t length;
	const char *text = duk_get_lstring(ctx, 0, &length);
	duk_size_t done = 0;

	duk_push_string(ctx, "");
	for (duk_size_t at = 0; at + 1 < length; at++) {
		char letter = text[at + 1];
		duk_bool_t takes_value = letter != '\0' && strchr("sdifjoOc", letter) != NULL && duk_get_top(ctx) > 2;
		if (text[at] == '%' && (takes_value || letter == '%')) {
			duk_push_lstring(ctx, text + done, at - done + !takes_value);
			if (takes_value) {
				duk__convert(ctx, 1, letter);
				duk_dup(ctx, 1);
				duk_remove(ctx, 1);
			}
			duk_concat(ctx, takes_value ? 3 : 2);
			done = ++at + 1;
		}
	}
	duk_push_lstring(ctx, text + done, length - done);
	duk_concat(ctx, 2);
	duk_replace(ctx, 0);
}

duk_ret_t duk__pool_log(duk_context *ctx) {
	if (DUK__POOL_CONSOLE_HAS(formats) && duk_get_top(ctx) > 1 && duk_is_string(ctx, 0) &&
	    !duk_is_symbol(ctx, 0)) {
		duk__fill_in_format(ctx);
	}
	for (duk_idx_t i = 0; i < duk_get_top(ctx); i++) {
		duk__to_logged(ctx, i);
	}
	return duk__pool_print(ctx);
}

duk_ret_t duk__pool_assert(duk_context *ctx) {
	if (duk_get_top(ctx) > 0 && duk_to_boolean(ctx, 0)) {
		return 0;
	}
	duk_push_string(ctx, "Assertion failed");
	duk_swap_top(ctx, 0);
	duk_set_top(ctx, duk_get_top(ctx) > 1 ? duk_get_top_index(ctx) : 1);
	if (duk_is_string(ctx, 1) && !duk_is_symbol(ctx, 1)) {
		duk_push_string(ctx, "Assertion failed: ");
		duk_dup(ctx, 1);
		duk_concat(ctx, 2);
		duk_replace(ctx, 1);
		duk_remove(ctx, 0);
	}
	return duk__pool_log(ctx);
}
