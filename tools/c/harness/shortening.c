#include "shortening.h"

#include <stdlib.h>
#include <string.h>

#include "inputs.h"
#include "report.h"

/* The ends often have a type, a serial number or a line end, so the cut is between them. */
enum { KEPT_TAIL = 2, KEPT_HEAD = SHORTEST_INPUT - KEPT_TAIL };
/* A spell lasts for 16, 32, ... or 512 inputs. */
enum { SHORTEST_SPELL = 16, SPELL_DOUBLINGS = 6 };

/* For a spell, shares are spread evenly from the least to the whole, or are all at those two ends. */
typedef struct {
	uint32_t least_percent;
	int is_at_ends;
} spread;

static const spread spreads[] = {{0, 0}, {50, 0}, {90, 0}, {100, 0}, {0, 0}, {25, 1}};

typedef struct {
	size_t start;
	size_t end;
} span;

uint32_t drawn_share(void) {
	static const spread *current;
	static uint32_t left_in_spell;

	if (left_in_spell == 0) {
		current = &spreads[draw_below(sizeof(spreads) / sizeof(spreads[0]))];
		left_in_spell = (uint32_t) SHORTEST_SPELL << draw_below(SPELL_DOUBLINGS);
	}
	left_in_spell--;
	uint32_t most_cut = WHOLE_SHARE * (100 - current->least_percent) / 100;
	return WHOLE_SHARE - (current->is_at_ends ? most_cut * draw_below(2) : draw_below(most_cut + 1));
}

static int looks_like_json(const char *text, size_t length) {
	const char *last = text + length - 1;

	while (last > text && (*last == '\n' || *last == '\r')) {
		last--;
	}
	return (text[0] == '{' && *last == '}') || (text[0] == '[' && *last == ']');
}

/* The longest text between quotes that is no key.  It ends at its first escape.  `text` ends in a NUL. */
static span longest_json_value(const char *text) {
	span longest = {0, 0};

	for (const char *at = strchr(text, '"'); at != NULL; at = strchr(at + 1, '"')) {
		size_t start = (size_t) (++at - text);
		size_t plain = strcspn(at, "\"\\");
		for (at += plain; *at != '"' && *at != '\0'; at++) {
			at += at[0] == '\\' && at[1] != '\0';
		}
		if (*at == '\0') {
			break;
		}
		if (at[1 + strspn(at + 1, " ")] != ':' && plain > longest.end - longest.start) {
			longest = (span){start, start + plain};
		}
	}
	return longest;
}

/* Moves back to the start of a character of UTF-8. */
static size_t character_start(const char *text, size_t at) {
	while (at > 0 && (text[at] & 0xc0) == 0x80) {
		at--;
	}
	return at;
}

static span cut_of(const char *bytes, size_t length, int is_text, uint32_t share) {
	span field = is_text && looks_like_json(bytes, length) ? longest_json_value(bytes) : (span){0, length};
	size_t kept = (size_t) ((uint64_t) (field.end - field.start) * share / WHOLE_SHARE);

	if (field.end - field.start <= SHORTEST_INPUT) {
		return (span){0, 0};
	}
	span cut = {field.start + (kept > SHORTEST_INPUT ? kept - KEPT_TAIL : KEPT_HEAD), field.end - KEPT_TAIL};
	return is_text ? (span){character_start(bytes, cut.start), character_start(bytes, cut.end)} : cut;
}

/* The original is dropped before its replacement is made, because a device never has both. */
static void replace(duk_context *ctx, duk_idx_t index, const char *bytes, size_t length) {
	int is_text = duk_is_string(ctx, index) != 0;
	int is_view = duk_is_object(ctx, index) != 0;

	duk_require_stack(ctx, 2);
	if (is_view) {
		duk_get_prototype(ctx, index);
	}
	duk_to_undefined(ctx, index);
	if (is_text) {
		duk_push_lstring(ctx, bytes, length);
	} else {
		memcpy(duk_push_fixed_buffer(ctx, length), bytes, length);
	}
	duk_replace(ctx, index);
	if (is_view) {
		duk_push_buffer_object(ctx, index, 0, length, DUK_BUFOBJ_UINT8ARRAY);
		duk_replace(ctx, index);
		duk_set_prototype(ctx, index);
	}
}

int shorten(duk_context *ctx, duk_idx_t index, uint32_t share) {
	int is_text = duk_is_string(ctx, index) != 0;
	duk_size_t length;
	const char *bytes = is_text ? duk_get_lstring(ctx, index, &length)
	                            : (const char *) duk_get_buffer_data(ctx, index, &length);
	span cut = cut_of(bytes, length, is_text, share);

	if (cut.start == cut.end) {
		return 0;
	}
	char *kept = (char *) lasting_memory(length);
	memcpy(kept, bytes, cut.start);
	memcpy(kept + cut.start, bytes + cut.end, length - cut.end);
	replace(ctx, index, kept, length - (cut.end - cut.start));
	free(kept);
	return 1;
}
