/* Arranges the entries of an object in lines of 80 columns, where node's console.log() would break them. */
#include "duk_pool_runtime.h"

#include <math.h>

#define DUK__LINE_WIDTH 80
#define DUK__MOST_COLUMNS 12
#define DUK__LONGEST_PLAIN_LIST 6
/* A comma and a space. */
#define DUK__GAP 2

static int duk__width(duk_context *ctx, duk_idx_t entry) {
	return (int) duk_get_length(ctx, entry);
}

/* The widest of every `step`th entry from `first` to before `end`. */
static int duk__widest(duk_context *ctx, duk_idx_t first, duk_idx_t end, int step) {
	int widest = 0;

	for (; first < end; first += step) {
		widest = duk__width(ctx, first) > widest ? duk__width(ctx, first) : widest;
	}
	return widest;
}

static int duk__total_width(duk_context *ctx, duk_idx_t first, duk_idx_t end) {
	int total = 0;

	for (; first < end; first++) {
		total += duk__width(ctx, first) + DUK__GAP;
	}
	return total;
}

static void duk__push_spaces(duk_context *ctx, int count) {
	duk_push_string(ctx, "");
	for (; count > 0; count--) {
		duk_push_string(ctx, " ");
		duk_concat(ctx, 2);
	}
}

/* A list of many short entries of similar width is a table that looks about square. */
static int duk__column_count(duk_context *ctx, duk_idx_t first, duk_idx_t end,
                             const duk__pool_layout *layout) {
	int count = (int) (duk_get_top(ctx) - first);
	int cell = duk__widest(ctx, first, end, 1) + DUK__GAP;
	int total = duk__total_width(ctx, first, end);
	int columns = 1;

	if (!layout->is_list || count <= DUK__LONGEST_PLAIN_LIST ||
	    3 * cell + layout->indent >= DUK__LINE_WIDTH || (total <= 5 * cell && cell > 6 + DUK__GAP)) {
		return 1;
	}
	double usual = cell - 3 - sqrt(cell - (double) total / count);
	usual = usual > 1 ? usual : 1;
	/* A character is taken to be 2.5 times as high as it is wide. */
	while (columns < DUK__MOST_COLUMNS && (columns + 1) * cell <= DUK__LINE_WIDTH - layout->indent &&
	       (2 * columns + 1) * (2 * columns + 1) * usual <= 10 * (end - first)) {
		columns++;
	}
	return columns;
}

/* Replaces the entries from `first` to before `end` with rows.  Numbers are aligned on the right. */
static void duk__make_rows(duk_context *ctx, duk_idx_t first, duk_idx_t end, int columns,
                           duk_bool_t are_numbers) {
	int widths[DUK__MOST_COLUMNS];

	for (int column = 0; column < columns; column++) {
		widths[column] = duk__widest(ctx, first + column, end, columns);
	}
	for (duk_idx_t row = first; row < end; row++) {
		duk_push_string(ctx, "");
		for (int column = 0; column < columns && row < end; column++, end--) {
			int padding = widths[column] - duk__width(ctx, row);
			duk_bool_t is_last = column == columns - 1 || row == end - 1;
			duk__push_spaces(ctx, are_numbers ? padding : 0);
			duk_dup(ctx, row);
			duk_push_string(ctx, is_last ? "" : ", ");
			duk__push_spaces(ctx, are_numbers || is_last ? 0 : padding);
			duk_concat(ctx, 5);
			duk_remove(ctx, row);
		}
		duk_insert(ctx, row);
		end++;
	}
}

static duk_bool_t duk__fits_one_line(duk_context *ctx, duk_idx_t title, int indent) {
	duk_idx_t end = duk_get_top(ctx);
	int width = indent + duk__total_width(ctx, title + 1, end) + 11;

	for (duk_idx_t part = title; part < end; part++) {
		for (const char *at = duk_get_string(ctx, part); *at != '\0'; at++) {
			width += *at == '\n' ? DUK__LINE_WIDTH : 0;
		}
	}
	return width + duk__width(ctx, title) + (duk__width(ctx, title) > 0) <= DUK__LINE_WIDTH;
}

void duk__pool_lay_out(duk_context *ctx, duk_idx_t title, const duk__pool_layout *layout) {
	duk_idx_t first = title + 1;
	duk_idx_t end = duk_get_top(ctx) - (duk_idx_t) layout->has_rest;
	const char *brackets = layout->is_list ? "[]" : "{}";
	const char *space = duk__width(ctx, title) > 0 ? " " : "";
	int columns = duk__column_count(ctx, first, end, layout);

	duk_require_stack(ctx, 6);
	if (first == end) {
		duk_push_sprintf(ctx, layout->needs_brackets ? "%s%s" : "", space, brackets);
		duk_concat(ctx, 2);
		return;
	}
	duk_bool_t is_one_line = columns == 1 && duk__fits_one_line(ctx, title, layout->indent);
	if (columns > 1) {
		duk__make_rows(ctx, first, end, columns, layout->are_numbers);
	}
	end = duk_get_top(ctx);
	duk__push_spaces(ctx, is_one_line ? 0 : layout->indent);
	const char *gap = duk_push_sprintf(ctx, is_one_line ? " " : "\n%s", duk_get_string(ctx, end));
	const char *inner = is_one_line ? "" : "  ";
	duk_push_sprintf(ctx, "%s%c%s%s", space, brackets[0], gap, inner);
	duk_push_sprintf(ctx, "%s%c", gap, brackets[1]);
	duk_push_sprintf(ctx, ",%s%s", gap, inner);
	/* The opening, the closing and the separator go below the entries. */
	for (int i = 0; i < 3; i++) {
		duk_insert(ctx, first);
	}
	duk_pop_2(ctx);
	duk_join(ctx, end - first);
	duk_swap_top(ctx, -2);
	duk_concat(ctx, 4);
}
