/* Shows a value as node's console.log() does: two levels deep, with the first 100 items of a list.
 * Each function pushes one string.  No getter runs, and an error has its name and message but no trace.
 */
#include "duk_pool_runtime.h"
#include "duk_pool_uses.h"

#include <string.h>

#define DUK__DEEPEST_LEVEL 2
#define DUK__MOST_ITEMS 100
#define DUK__MOST_BYTES 50
/* The most values that one function has on the value stack, besides the entries of its object. */
#define DUK__STACK_NEED 12

/* An object that is being shown.  A cycle that leads back to it gives it a label. */
typedef struct duk__level {
	struct duk__level *outer;
	void *object;
	int depth;
	int label;
	int *last_label;
} duk__level;

static void duk__show(duk_context *ctx, duk_idx_t value, duk__level *outer);

static void duk__show_quoted(duk_context *ctx, duk_idx_t value) {
	static const char special[] = "\b\t\n\f\r\\";
	duk_size_t length;
	const char *text = duk_get_lstring(ctx, value, &length);
	const char *quote = strchr(text, '\'') == NULL  ? "'"
	                    : strchr(text, '"') == NULL ? "\""
	                    : strchr(text, '`') == NULL ? "`"
	                                                : "'";
	duk_size_t done = 0;

	duk_push_string(ctx, quote);
	for (duk_size_t at = 0; at < length; at++) {
		const char *known = text[at] != '\0' ? strchr(special, text[at]) : NULL;
		if (known != NULL || text[at] == *quote || (unsigned char) text[at] < ' ' || text[at] == 0x7f) {
			duk_push_lstring(ctx, text + done, at - done);
			if (known != NULL || text[at] == *quote) {
				duk_push_sprintf(ctx, "\\%c", known != NULL ? "btnfr\\"[known - special] : *quote);
			} else {
				duk_push_sprintf(ctx, "\\x%c%c", '0' + (text[at] >> 4), "0123456789ABCDEF"[text[at] & 15]);
			}
			duk_concat(ctx, 3);
			done = at + 1;
		}
	}
	duk_push_lstring(ctx, text + done, length - done);
	duk_push_string(ctx, quote);
	duk_concat(ctx, 3);
}

/* Puts text around the string on top of the value stack. */
static void duk__enclose(duk_context *ctx, const char *before, const char *after) {
	duk_push_string(ctx, before);
	duk_swap_top(ctx, -2);
	duk_push_string(ctx, after);
	duk_concat(ctx, 3);
}

static void duk__show_key(duk_context *ctx, duk_idx_t key, duk__level *level) {
	static const char letters[] = "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
	const char *text = duk_get_string(ctx, key);

	if (text[0] > '9' && text[strspn(text, letters)] == '\0') {
		duk_dup(ctx, key);
	} else {
		duk__show(ctx, key, level);
		if (duk_is_symbol(ctx, key)) {
			duk__enclose(ctx, "[", "]");
		}
	}
}

static const char *duk__plural(duk_size_t count) {
	return count == 1 ? "" : "s";
}

static void duk__show_bytes(duk_context *ctx, duk_idx_t value) {
	duk_size_t size;
	const unsigned char *bytes = (const unsigned char *) duk_get_buffer_data(ctx, value, &size);
	duk_size_t at = 0;

	duk_push_string(ctx, "");
	for (; at < size && at < DUK__MOST_BYTES; at++) {
		duk_push_sprintf(ctx, at == 0 ? "%02x" : " %02x", bytes[at]);
		duk_concat(ctx, 2);
	}
	if (at < size) {
		duk_push_sprintf(ctx, " ... %ld more byte%s", (long) (size - at), duk__plural(size - at));
		duk_concat(ctx, 2);
	}
}

/* Pushes the word that Object.prototype.toString() gives, or the class of an object that a script made. */
static void duk__push_kind(duk_context *ctx, duk_idx_t value) {
	duk_idx_t kind = duk_push_object(ctx);

	duk_get_prop_string(ctx, kind, "toString");
	duk_dup(ctx, value);
	duk_call_method(ctx, 0);
	duk_substring(ctx, -1, sizeof("[object"), duk_get_length(ctx, -1) - 1);
	duk_get_prototype(ctx, kind);
	duk_copy(ctx, kind + 1, kind);
	if (strcmp(duk_get_string(ctx, kind), "Object") == 0) {
		duk_get_prototype(ctx, value);
		if (duk_is_undefined(ctx, -1)) {
			duk_push_string(ctx, "[Object: null prototype]");
			duk_replace(ctx, kind);
		} else if (!duk_strict_equals(ctx, -1, -2)) {
			duk_push_string(ctx, "constructor");
			duk_get_prop_desc(ctx, -2, 0);
			if (duk_is_object(ctx, -1) && duk_get_prop_string(ctx, -1, "value") && duk_is_function(ctx, -1) &&
			    duk_get_prop_string(ctx, -1, "name") && duk_is_string(ctx, -1) &&
			    duk_get_length(ctx, -1) > 0) {
				duk_replace(ctx, kind);
			}
		}
	}
	duk_set_top(ctx, kind + 1);
}

/* The functions that add entries push any number of strings.  This one says whether all items are numbers. */
static duk_bool_t duk__add_items(duk_context *ctx, duk_idx_t list, duk__level *level) {
	duk_uarridx_t length = (duk_uarridx_t) duk_get_length(ctx, list);
	duk_uarridx_t at = 0;
	duk_bool_t are_numbers = 1;

	for (int count = 0; at < length && count < DUK__MOST_ITEMS; count++) {
		duk_uarridx_t first = at;
		duk_require_stack(ctx, DUK__STACK_NEED);
		while (at < length && !duk_has_prop_index(ctx, list, at)) {
			at++;
		}
		if (at > first) {
			duk_push_sprintf(ctx, "<%ld empty item%s>", (long) (at - first), duk__plural(at - first));
			are_numbers = 0;
		} else {
			duk_get_prop_index(ctx, list, at++);
			are_numbers &= duk_is_number(ctx, -1);
			duk__show(ctx, duk_get_top_index(ctx), level);
			duk_remove(ctx, -2);
		}
	}
	if (at < length) {
		duk_push_sprintf(ctx, "... %ld more item%s", (long) (length - at), duk__plural(length - at));
	}
	return are_numbers;
}

/* For a Map or a Set.  Gives its size. */
static long duk__add_members(duk_context *ctx, duk_idx_t collection, duk_bool_t is_map, duk__level *level) {
	duk_idx_t iterator = duk_get_top(ctx);
	long size = 0;

	duk_push_string(ctx, DUK_WELLKNOWN_SYMBOL("Symbol.iterator"));
	duk_call_prop(ctx, collection, 0);
	for (;; size++) {
		duk_idx_t entry = duk_get_top(ctx);
		duk_require_stack(ctx, DUK__STACK_NEED);
		duk_push_string(ctx, "next");
		duk_call_prop(ctx, iterator, 0);
		duk_get_prop_string(ctx, entry, "done");
		if (duk_to_boolean(ctx, -1)) {
			duk_set_top(ctx, entry);
			break;
		}
		duk_get_prop_string(ctx, entry, "value");
		if (is_map) {
			duk_get_prop_index(ctx, entry + 2, 0);
			duk_get_prop_index(ctx, entry + 2, 1);
			duk__show(ctx, entry + 3, level);
			duk_push_string(ctx, " => ");
			duk__show(ctx, entry + 4, level);
			duk_concat(ctx, 3);
		} else {
			duk__show(ctx, entry + 2, level);
		}
		duk_replace(ctx, entry);
		duk_set_top(ctx, entry + (size < DUK__MOST_ITEMS));
	}
	duk_remove(ctx, iterator);
	if (size > DUK__MOST_ITEMS) {
		duk_push_sprintf(ctx, "... %ld more item%s", size - DUK__MOST_ITEMS,
		                 duk__plural((duk_size_t) size - DUK__MOST_ITEMS));
	}
	return size;
}

/* Replaces the descriptor on top of the value stack with what it describes. */
static void duk__show_described(duk_context *ctx, duk__level *level) {
	static const char *const accessors[] = {"undefined", "[Getter]", "[Setter]", "[Getter/Setter]"};
	duk_idx_t descriptor = duk_get_top_index(ctx);

	if (duk_get_prop_string(ctx, descriptor, "value")) {
		duk__show(ctx, descriptor + 1, level);
	} else {
		duk_get_prop_string(ctx, descriptor, "get");
		duk_get_prop_string(ctx, descriptor, "set");
		duk_push_string(ctx, accessors[duk_is_function(ctx, -2) + 2 * duk_is_function(ctx, -1)]);
	}
	duk_replace(ctx, descriptor);
	duk_set_top(ctx, descriptor + 1);
}

static void duk__add_properties(duk_context *ctx, duk_idx_t object, duk__level *level) {
	duk_idx_t keys = duk_get_top(ctx);

	duk_enum(ctx, object, DUK_ENUM_OWN_PROPERTIES_ONLY | DUK_ENUM_INCLUDE_SYMBOLS);
	while (duk_next(ctx, keys, 0)) {
		duk_idx_t key = duk_get_top_index(ctx);
		const char *name = duk_get_string(ctx, key);
		duk_require_stack(ctx, DUK__STACK_NEED);
		duk__show_key(ctx, key, level);
		duk_push_string(ctx, ": ");
		duk_dup(ctx, key);
		duk_get_prop_desc(ctx, object, 0);
		if (!duk_is_object(ctx, -1) ||
		    (duk_is_error(ctx, object) && (strcmp(name, "name") == 0 || strcmp(name, "message") == 0))) {
			duk_set_top(ctx, key);
		} else {
			duk__show_described(ctx, level);
			duk_concat(ctx, 3);
			duk_remove(ctx, key);
		}
	}
	duk_remove(ctx, keys);
}

/* Pushes what stands before the properties of a function, an error, a date or a regular expression. */
static duk_bool_t duk__show_own_text(duk_context *ctx, duk_idx_t value, const char *kind) {
	if (duk_is_function(ctx, value)) {
		duk_get_prop_string(ctx, value, "name");
		const char *name = duk_get_string_default(ctx, -1, "");
		duk_push_sprintf(ctx, *name != '\0' ? "[Function: %s]" : "[Function (anonymous)]", name);
		duk_remove(ctx, -2);
		return 1;
	}
	duk_bool_t is_date = strcmp(kind, "Date") == 0;
	if (!is_date && !duk_is_error(ctx, value) && strcmp(kind, "RegExp") != 0) {
		return 0;
	}
	duk_dup(ctx, value);
	if (strcmp(duk_to_string(ctx, -1), "Invalid Date") != 0 && is_date) {
		duk_pop(ctx);
		duk_push_string(ctx, "toISOString");
		duk_call_prop(ctx, value, 0);
	}
	return 1;
}

static duk_bool_t duk__is_collection(duk_context *ctx, duk_idx_t value, const char *kind) {
	return DUK__POOL_CONSOLE_HAS(collections) && (strcmp(kind, "Map") == 0 || strcmp(kind, "Set") == 0) &&
	       duk_has_prop_string(ctx, value, DUK_WELLKNOWN_SYMBOL("Symbol.iterator"));
}

/* Pushes the text before the brackets, which may be empty, and then the entries. */
static void duk__push_parts(duk_context *ctx, duk_idx_t value, const char *kind, duk__level *level,
                            duk__pool_layout *layout) {
	duk_idx_t title = duk_get_top(ctx);

	if (duk__show_own_text(ctx, value, kind)) {
		layout->needs_brackets = 0;
	} else {
		duk_push_string(ctx, strcmp(kind, "Object") == 0 || strcmp(kind, "Array") == 0 ? "" : kind);
	}
	if (duk_is_array(ctx, value) || (duk_is_buffer_data(ctx, value) && strstr(kind, "Array") > kind)) {
		layout->is_list = 1;
		layout->are_numbers = duk__add_items(ctx, value, level);
		layout->has_rest = duk_get_top(ctx) - title - 1 > DUK__MOST_ITEMS;
		if (!duk_is_array(ctx, value)) {
			duk_push_sprintf(ctx, "%s(%ld)", kind, (long) duk_get_length(ctx, value));
			duk_replace(ctx, title);
		}
	} else if (duk_is_buffer_data(ctx, value)) {
		duk__show_bytes(ctx, value);
		duk__enclose(ctx, "[Uint8Contents]: <", ">");
		duk_get_prop_string(ctx, value, "byteLength");
		duk__enclose(ctx, "byteLength: ", "");
	} else if (duk__is_collection(ctx, value, kind)) {
		duk_push_sprintf(ctx, "%s(%ld)", kind, duk__add_members(ctx, value, kind[0] == 'M', level));
		duk_replace(ctx, title);
	} else {
		duk__add_properties(ctx, value, level);
	}
}

static void duk__show_object(duk_context *ctx, duk_idx_t value, duk__level *level) {
	duk__pool_layout layout = {.indent = 2 * level->depth, .needs_brackets = 1};
	duk_idx_t kind = duk_get_top(ctx);

	duk__push_kind(ctx, value);
	duk__push_parts(ctx, value, duk_get_string(ctx, kind), level, &layout);
	if (level->depth > DUK__DEEPEST_LEVEL && duk_get_top(ctx) > kind + 2) {
		duk_set_top(ctx, kind + 1);
		if (*duk_get_string(ctx, kind) != '[') {
			duk__enclose(ctx, "[", "]");
		}
		return;
	}
	if (level->label != 0) {
		duk_push_sprintf(ctx, "<ref *%d>%s%s", level->label, duk_get_length(ctx, kind + 1) > 0 ? " " : "",
		                 duk_get_string(ctx, kind + 1));
		duk_replace(ctx, kind + 1);
	}
	duk__pool_lay_out(ctx, kind + 1, &layout);
	duk_remove(ctx, kind);
}

static void duk__show(duk_context *ctx, duk_idx_t value, duk__level *outer) {
	duk__level level = {outer, duk_get_heapptr(ctx, value), outer->depth + 1, 0, outer->last_label};

	duk_require_stack(ctx, DUK__STACK_NEED);
	if (level.depth > DUK__DEEPEST_LEVEL + 1) {
		/* Only the number of such entries matters. */
		duk_push_string(ctx, "");
		return;
	}
	if (duk_is_string(ctx, value) && !duk_is_symbol(ctx, value)) {
		duk__show_quoted(ctx, value);
		return;
	}
	duk_dup(ctx, value);
	if (!duk__pool_has_parts(ctx, value)) {
		duk__pool_to_shown(ctx, -1);
		return;
	}
	for (; outer != NULL; outer = outer->outer) {
		if (outer->object == level.object && level.object != NULL) {
			outer->label = outer->label != 0 ? outer->label : ++*level.last_label;
			duk_pop(ctx);
			duk_push_sprintf(ctx, "[Circular *%d]", outer->label);
			return;
		}
	}
	duk_to_object(ctx, -1);
	if (duk_is_buffer_data(ctx, -1) && duk_has_prop_string(ctx, -1, "readUInt8")) {
		duk__show_bytes(ctx, value);
		duk__enclose(ctx, "<Buffer ", ">");
	} else {
		duk__show_object(ctx, duk_get_top_index(ctx), &level);
	}
	duk_remove(ctx, -2);
}

void duk__pool_inspect(duk_context *ctx, duk_idx_t value) {
	int last_label = 0;
	duk__level outside = {NULL, NULL, -1, 0, &last_label};

	duk__show(ctx, value, &outside);
	duk_replace(ctx, value);
}
