/* The board of the generated programs.  It gives the longest inputs, unless its seed names a distribution. */
#include <string.h>

#include "duktape.h"

/* In the harness, each run has a seed.  A firmware is compiled with one. */
#if !defined(SEED)
#include "harness/job.h"
#define SEED job.seed
#endif

/* The thousands of the seed, as in DISTRIBUTIONS of gateway_programs.py. */
enum { LONGEST, FROM_0, FROM_50, FROM_90, FROM_95, FROM_99, TWO_LENGTHS, QUIET_AND_BUSY };
enum { MAX_LENGTH = 4096, DISTINCT_LETTERS = 6, INPUTS_IN_A_SPELL = 700 };

static unsigned next(void) {
	static unsigned state;

	state = state != 0 ? state : 88172645u + 7919u * (unsigned) SEED;
	state ^= state << 13;
	state ^= state >> 17;
	state ^= state << 5;
	return state;
}

static unsigned between(unsigned least, unsigned most) {
	return least + next() % (most - least + 1);
}

static unsigned up_to(duk_context *ctx) {
	static const unsigned least_percents[] = {100, 0, 50, 90, 95, 99};
	static unsigned inputs;
	unsigned most = duk_require_uint(ctx, 0);

	switch (SEED / 1000) {
	case TWO_LENGTHS:
		return next() % 2 == 0 ? most : most / 5;
	case QUIET_AND_BUSY:
		return between(inputs++ / INPUTS_IN_A_SPELL % 2 == 0 ? 0 : most * 9 / 10, most);
	default:
		return between(most * least_percents[SEED / 1000] / 100, most);
	}
}

static void push_text(duk_context *ctx, const char *before, const char *after) {
	static char text[MAX_LENGTH];
	size_t start = strlen(before);
	size_t end = start + up_to(ctx);

	memcpy(text, before, start); /* NOLINT(bugprone-not-null-terminated-result) */
	memset(text + start, 'x', end - start);
	for (size_t at = start; at < end && at < start + DISTINCT_LETTERS; at++) {
		text[at] = (char) between('a', 'z');
	}
	memcpy(text + end, after, strlen(after) + 1);
	duk_push_string(ctx, text);
}

static duk_ret_t read_text(duk_context *ctx) {
	push_text(ctx, "", "");
	return 1;
}

static duk_ret_t read_json(duk_context *ctx) {
	push_text(ctx, "{\"kind\":1,\"text\":\"", "\"}");
	return 1;
}

static duk_ret_t read_bytes(duk_context *ctx) {
	unsigned length = up_to(ctx);

	duk_push_fixed_buffer(ctx, length);
	duk_push_buffer_object(ctx, -1, 0, length, DUK_BUFOBJ_UINT8ARRAY);
	return 1;
}

static duk_ret_t read_count(duk_context *ctx) {
	duk_push_uint(ctx, up_to(ctx));
	return 1;
}

static duk_ret_t read_length(duk_context *ctx) {
	duk_push_uint(ctx, 1000000 + up_to(ctx));
	return 1;
}

static duk_ret_t read_key(duk_context *ctx) {
	duk_push_uint(ctx, next() % duk_require_uint(ctx, 0));
	return 1;
}

static duk_ret_t send(duk_context *ctx) {
	(void) ctx;
	return 0;
}

void duk_pool_define_natives(duk_context *ctx) {
	static const duk_function_list_entry functions[] = {
		{"readText", read_text, 1},
		{"readJson", read_json, 1},
		{"readBytes", read_bytes, 1},
		{"readCount", read_count, 1},
		{"readLength", read_length, 1},
		{"readKey", read_key, 1},
		{"send", send, 1},
		{NULL, NULL, 0},
	};

	duk_push_global_object(ctx);
	duk_put_function_list(ctx, -1, functions);
	duk_pop(ctx);
}
