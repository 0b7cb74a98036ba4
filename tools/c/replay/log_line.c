/* An event is the last words of a line; whatever stands before it is a prefix.
 * A line that fails to parse is malformed if it plainly began an event (a kind
 * and then something that can only be a pointer), and noise otherwise.
 */
#include "log_line.h"

#include <string.h>

enum { ESCAPE = 27, MAX_WORDS = 8 };

typedef struct {
	const char *text;
	size_t length;
} word;

typedef struct {
	word words[MAX_WORDS]; /* the last ones, from the end backwards */
	size_t count;
	int has_binary;
} line_tail;

static int is_graphic(char c) {
	return c > ' ' && c <= '~';
}

static int is_digit(char c) {
	return c >= '0' && c <= '9';
}

static char lower(char c) {
	return (char) (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static int is_letter(char c) {
	return lower(c) >= 'a' && lower(c) <= 'z';
}

static size_t strip_colours(char *text, size_t length) {
	size_t kept = 0;

	for (size_t i = 0; i < length; i++) {
		if (text[i] == ESCAPE && i + 1 < length && text[i + 1] == '[') {
			for (i += 2; i < length && text[i] >= ' ' && text[i] < '@';) {
				i++;
			}
		} else if (text[i] == ESCAPE && i + 2 < length && text[i + 1] == '(') {
			i += 2;
		} else {
			text[kept++] = text[i];
		}
	}
	return kept;
}

static void split_tail(const char *text, size_t end, line_tail *tail) {
	tail->count = 0;
	tail->has_binary = 0;
	while (end > 0 && tail->count < MAX_WORDS) {
		size_t start = end;
		while (start > 0 && is_graphic(text[start - 1])) {
			start--;
		}
		if (start < end) {
			tail->words[tail->count].text = text + start;
			tail->words[tail->count++].length = end - start;
			end = start;
		} else {
			end--;
			tail->has_binary |= text[end] != ' ' && text[end] != '\t';
		}
	}
}

static int equals(word w, const char *lower_case) {
	size_t length = strlen(lower_case);
	size_t same = 0;

	while (w.length == length && same < length && lower(w.text[same]) == lower_case[same]) {
		same++;
	}
	return same == length;
}

static int has_hex_prefix(word w) {
	return w.length >= 2 && w.text[0] == '0' && lower(w.text[1]) == 'x';
}

static int is_null(word w) {
	return equals(w, "null") || equals(w, "(nil)") || equals(w, "(null)");
}

static int parse_hex(word w, uint64_t *value) {
	size_t i = has_hex_prefix(w) ? 2 : 0;

	*value = 0;
	if (i == w.length) {
		return 0;
	}
	for (; i < w.length; i++) {
		char c = lower(w.text[i]);
		if (*value >> 60 != 0 || !(is_digit(c) || (c >= 'a' && c <= 'f'))) {
			return 0;
		}
		*value = *value << 4 | (uint64_t) (is_digit(c) ? c - '0' : c - 'a' + 10);
	}
	return 1;
}

static int parse_pointer(word w, uint64_t *pointer) {
	if (parse_hex(w, pointer)) {
		return 1;
	}
	*pointer = 0;
	return is_null(w);
}

static int parse_size(word w, uint64_t *size) {
	*size = 0;
	for (size_t i = 0; i < w.length; i++) {
		if (!is_digit(w.text[i])) {
			return 0;
		}
		*size = *size >> 60 != 0 ? UINT64_MAX : *size * 10 + (uint64_t) (w.text[i] - '0');
	}
	return 1;
}

static int parse_old_block(word pointer, word size, log_call *call) {
	if (!parse_pointer(pointer, &call->old_pointer) ||
	    !(parse_size(size, &call->old_size) || equals(size, "-1"))) {
		return 0;
	}
	/* -1 printed as unsigned. */
	call->old_size = call->old_size >= UINT32_MAX ? 0 : call->old_size;
	return 1;
}

static int parse_new_block(word pointer, word size, log_call *call) {
	int is_pointer = parse_pointer(pointer, &call->new_pointer);

	if (!parse_size(size, &call->size)) {
		return 0;
	}
	call->failed = !is_pointer || (call->new_pointer == 0 && call->size != 0);
	call->asks_for_nothing = call->old_pointer == 0 && call->new_pointer == 0 && call->size == 0;
	return is_pointer || equals(pointer, "fail");
}

static int can_only_be_pointer(word w) {
	uint64_t value;
	int has_digit = 0;

	for (size_t i = 0; i < w.length; i++) {
		has_digit |= is_digit(w.text[i]);
	}
	return has_hex_prefix(w) || is_null(w) || equals(w, "fail") ||
	       (w.length >= 6 && has_digit && parse_hex(w, &value));
}

/* 'A', 'R' or 'F' if word `index`, which must exist, is one, perhaps at the end of a prefix; else 0. */
static char kind_at(const line_tail *tail, size_t index) {
	word w = tail->words[index];
	char kind = w.text[w.length - 1];
	if (kind != 'A' && kind != 'R' && kind != 'F') {
		return 0;
	}
	char before = (char) (w.length == 1 ? ' ' : lower(w.text[w.length - 2]));
	int ends_a_word = is_digit(before) || is_letter(before) || before == '_';
	/* Binary noise can end in a letter. */
	return (char) (!ends_a_word || (tail->has_binary && can_only_be_pointer(tail->words[index - 1])) ? kind
	                                                                                                 : 0);
}

static pointer_spelling spelling_of(const line_tail *tail, size_t kind_index) {
	pointer_spelling spelling = {0, has_hex_prefix(tail->words[1]), 0, 0};
	uint64_t value;

	spelling.is_number = parse_hex(tail->words[1], &value);
	for (; spelling.is_number && value != 0; value >>= 4) {
		spelling.digits++;
	}
	if (kind_index + 1 < tail->count && tail->words[kind_index].length == 1) {
		word before = tail->words[kind_index + 1];
		spelling.follows_word = is_letter(before.text[before.length - 1]);
	}
	return spelling;
}

/* A free or a realloc of a short pointer, with words missing: "F 1". */
static int may_lack_words(const line_tail *tail, log_call *call) {
	for (size_t i = 1; i <= 3 && i < tail->count; i++) {
		if (kind_at(tail, i) == (i == 1 ? 'F' : 'R') && parse_hex(tail->words[i - 1], &call->old_pointer)) {
			return call->old_pointer != 0;
		}
	}
	return 0;
}

static line_kind parse_duktape(const line_tail *tail, log_call *call) {
	const word *w = tail->words;

	if (tail->count >= 3 && ((kind_at(tail, 2) == 'A' && parse_new_block(w[1], w[0], call)) ||
	                         (kind_at(tail, 2) == 'F' && parse_old_block(w[1], w[0], call)))) {
		call->spelling = spelling_of(tail, 2);
		return LINE_CALL;
	}
	if (tail->count >= 5 && kind_at(tail, 4) == 'R' && parse_old_block(w[3], w[2], call) &&
	    parse_new_block(w[1], w[0], call)) {
		call->spelling = spelling_of(tail, 4);
		return LINE_CALL;
	}
	for (size_t i = 1; i < tail->count; i++) {
		/* After a prefix, a longer tail is prose: "bank A 0x2000 to 0x4000 is free". */
		int may_be_event =
			i <= 2 || (i == tail->count - 1 && w[i].length == 1) || (i <= 4 && kind_at(tail, i) == 'R');
		if (may_be_event && kind_at(tail, i) != 0 && can_only_be_pointer(w[i - 1]) &&
		    (w[i].length == 1 || !tail->has_binary)) {
			return LINE_MALFORMED;
		}
	}
	if (may_lack_words(tail, call)) {
		return LINE_MALFORMED_IF_LIVE;
	}
	return tail->count == 0 && !tail->has_binary ? LINE_BLANK : LINE_NOISE;
}

static line_kind parse_mtrace(const line_tail *tail, log_call *call) {
	const word *w = tail->words;

	if (tail->count >= 2 && (equals(w[1], "-") || equals(w[1], "<")) &&
	    parse_pointer(w[0], &call->old_pointer)) {
		return equals(w[1], "-") ? LINE_CALL : LINE_REALLOC_FROM;
	}
	if (tail->count >= 3 && (equals(w[2], "+") || equals(w[2], ">") || equals(w[2], "!")) &&
	    parse_pointer(w[1], &call->new_pointer) && parse_hex(w[0], &call->size)) {
		call->failed = equals(w[2], "!") || (call->new_pointer == 0 && call->size != 0);
		return equals(w[2], ">") ? LINE_REALLOC_TO : LINE_CALL;
	}
	return LINE_NOISE;
}

static int names_a_caller(const line_tail *tail) {
	for (size_t i = 1; i < tail->count; i++) {
		if (equals(tail->words[i], "@") && tail->words[i - 1].text[tail->words[i - 1].length - 1] == ']') {
			return 1;
		}
	}
	return 0;
}

line_kind parse_log_line(char *text, size_t length, int in_mtrace, log_call *call) {
	const log_call nothing = {0, 0, 0, 0, 0, 0, {0, 0, 0, 0}};
	line_tail tail;

	split_tail(text, memchr(text, ESCAPE, length) == NULL ? length : strip_colours(text, length), &tail);
	*call = nothing;
	line_kind kind = parse_duktape(&tail, call);
	if (kind != LINE_NOISE) {
		return kind;
	}
	*call = nothing;
	if (tail.count >= 2 && equals(tail.words[1], "=") && equals(tail.words[0], "start")) {
		return LINE_MTRACE_START;
	}
	if (in_mtrace && tail.count >= 2 && equals(tail.words[1], "=") && equals(tail.words[0], "end")) {
		return LINE_BLANK;
	}
	if (names_a_caller(&tail)) {
		kind = parse_mtrace(&tail, call);
		return kind == LINE_NOISE && in_mtrace ? LINE_MALFORMED : kind;
	}
	return in_mtrace ? parse_mtrace(&tail, call) : LINE_NOISE;
}
