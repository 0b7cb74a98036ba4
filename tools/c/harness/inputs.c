/* The values that the board hands to scripts, by themselves or inside arrays and objects. */
#include "inputs.h"

#include <string.h>

#include "harness.h"
#include "origins.h"
#include "shortening.h"

enum { MAX_DEPTH = 2, REMEMBERED_STRINGS = 4093, MAX_SOURCES = 256, STRING_HEADER_BYTES = 16 };
/* 0 and 1 are more often truth values than counts, and larger numbers are more often times or flags. */
enum { LEAST_COUNT = 2, MOST_COUNT = 0xffff };

/* A string that the board has given.  It gets the same cut each time, since it may be a key. */
typedef struct {
	uint64_t digest;
	uint32_t share;
	size_t first_references;
} known_string;

typedef struct {
	input_site giver;
	size_t saved_bytes; /* the most that the scripts saved because it gave a string again */
	double first_number;
	unsigned long numbers;
	int has_other_numbers;
} source;

static known_string known[REMEMBERED_STRINGS];
static source sources[MAX_SOURCES];
/* NULL if the latest string was a new one. */
static source *latest_repeater;
static unsigned long long_inputs;

/* NULL if the line is unknown, or if there are too many. */
static source *source_at(input_site giver) {
	for (source *each = sources; each < sources + MAX_SOURCES && giver.where.file != NULL; each++) {
		if (each->giver.where.file == NULL) {
			each->giver = giver;
		}
		if (each->giver.instruction == giver.instruction) {
			return each;
		}
	}
	return NULL;
}

static void note_holders(size_t length, size_t holders) {
	size_t bytes = holders * (length + STRING_HEADER_BYTES);

	if (latest_repeater != NULL && bytes > latest_repeater->saved_bytes) {
		latest_repeater->saved_bytes = bytes;
	}
}

/* What a script makes of equal inputs is equal too.  A single holder may be a constant of the script. */
void note_made_string(size_t length, size_t holders) {
	if (length > SHORTEST_INPUT && holders > 1 && file_being_compiled == NULL) {
		note_holders(length, holders);
	}
}

/* Takes eight bytes at a time, which every input has, since this is much of the time of a run. */
static uint64_t digest_of(const char *text, size_t length) {
	uint64_t digest = length, word;

	for (size_t at = 0; at < length; at += sizeof(word)) {
		memcpy(&word, text + (at + sizeof(word) <= length ? at : length - sizeof(word)), sizeof(word));
		digest = (digest ^ word) * 0x9e3779b97f4a7c15u;
		digest ^= digest >> 32;
	}
	return digest;
}

static uint32_t share_for_string(duk_context *ctx, duk_idx_t index, input_site giver) {
	duk_size_t length;
	const char *text = duk_get_lstring(ctx, index, &length);
	uint64_t digest = digest_of(text, length);
	known_string *entry = &known[digest % REMEMBERED_STRINGS];
	size_t references = count_references(ctx, index);

	latest_repeater = entry->digest == digest ? source_at(giver) : NULL;
	if (entry->digest != digest) {
		*entry = (known_string){digest, drawn_share(), references};
	} else if (references > entry->first_references) {
		note_holders(length, references - entry->first_references);
	}
	return entry->share;
}

static int take_value(duk_context *ctx, duk_idx_t index, input_site giver, int depth);

/* NOLINTNEXTLINE(misc-no-recursion) */
static void take_members(duk_context *ctx, duk_idx_t index, input_site giver, int depth) {
	if (duk_is_array(ctx, index)) {
		for (duk_uarridx_t i = 0; i < duk_get_length(ctx, index); i++) {
			duk_get_prop_index(ctx, index, i);
			if (take_value(ctx, duk_get_top_index(ctx), giver, depth)) {
				duk_put_prop_index(ctx, index, i);
			} else {
				duk_pop(ctx);
			}
		}
		return;
	}
	duk_enum(ctx, index, DUK_ENUM_OWN_PROPERTIES_ONLY);
	while (duk_next(ctx, -1, 1)) {
		if (take_value(ctx, duk_get_top_index(ctx), giver, depth)) {
			duk_put_prop(ctx, index);
		} else {
			duk_pop_2(ctx);
		}
	}
	duk_pop(ctx);
}

/* Returns whether the value was replaced.  NOLINTNEXTLINE(misc-no-recursion) */
static int take_value(duk_context *ctx, duk_idx_t index, input_site giver, int depth) {
	int is_text = duk_is_string(ctx, index) && !duk_is_symbol(ctx, index);
	duk_size_t length = 0;

	if (is_text) {
		(void) duk_get_lstring(ctx, index, &length);
	} else if (is_own_byte_array(ctx, index)) {
		(void) duk_get_buffer_data(ctx, index, &length);
	} else if (depth < MAX_DEPTH && duk_is_object(ctx, index) && !duk_is_function(ctx, index) &&
	           !duk_is_buffer_data(ctx, index)) {
		duk_require_stack(ctx, 5);
		take_members(ctx, index, giver, depth + 1);
	}
	if (length <= SHORTEST_INPUT) {
		return 0;
	}
	long_inputs++;
	uint32_t share = is_text ? share_for_string(ctx, index, giver) : drawn_share();
	return job.inputs == INPUTS_SHORTENED && shorten(ctx, index, share);
}

void take_argument(duk_context *ctx, duk_idx_t index, input_site giver) {
	(void) take_value(ctx, index, giver, 0);
}

/* A stand-in that always gives one number is taken to give the largest count or length. */
static int is_constant_count(const source *giver) {
	double number = giver->first_number;

	return giver->numbers > 1 && !giver->has_other_numbers && number >= LEAST_COUNT && number <= MOST_COUNT &&
	       number == (uint32_t) number;
}

void take_result(duk_context *ctx, duk_idx_t index, input_site giver) {
	/* A number that is read at start-up is a setting, such as a period. */
	source *counter = duk_is_number(ctx, index) && callbacks > 0 ? source_at(giver) : NULL;

	if (counter == NULL) {
		(void) take_value(ctx, index, giver, 0);
		return;
	}
	double number = duk_get_number(ctx, index);
	counter->first_number = counter->numbers++ == 0 ? number : counter->first_number;
	counter->has_other_numbers |= number != counter->first_number;
	if (job.lowers_counts && is_constant_count(counter)) {
		duk_require_stack(ctx, 1);
		duk_push_uint(ctx, (duk_uint_t) (number * drawn_share() / WHOLE_SHARE + 0.5));
		duk_replace(ctx, index);
	}
}

void report_inputs(void) {
	unsigned long counts = 0;

	for (const source *each = sources; each < sources + MAX_SOURCES && each->giver.where.file != NULL;
	     each++) {
		counts += (unsigned long) is_constant_count(each);
		begin_record("input_source");
		add_place(each->giver.where);
		add_number((unsigned long) each->saved_bytes);
	}
	report_figure("long_inputs", long_inputs);
	report_figure("constant_counts", counts);
}
