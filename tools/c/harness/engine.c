/* Duktape, and the little of the harness that needs its insides. */
#define DUK__FLASH_HOOKS "harness/stripped.h"
#include "duktape.c" /* NOLINT(bugprone-suspicious-include) */

#include "harness.h"
#include "inputs.h"
#include "places.h"

unsigned long collections;
int errors_are_expected;

#if defined(DUK_USE_GET_RANDOM_DOUBLE)
/* The board's own function draws the numbers. */
void note_random_state(duk_context *ctx) {
	(void) ctx;
}

void restore_random_state(duk_context *ctx) {
	(void) ctx;
}

int has_drawn_random(duk_context *ctx) {
	(void) ctx;
	return 0;
}
#else
static unsigned char seeded_state[sizeof(((duk_heap *) NULL)->rnd_state)];

void note_random_state(duk_context *ctx) {
	memcpy(seeded_state, &ctx->heap->rnd_state, sizeof(seeded_state));
}

void restore_random_state(duk_context *ctx) {
	memcpy(&ctx->heap->rnd_state, seeded_state, sizeof(seeded_state));
}

int has_drawn_random(duk_context *ctx) {
	return memcmp(&ctx->heap->rnd_state, seeded_state, sizeof(seeded_state)) != 0;
}
#endif

#if defined(HARNESS_PROBED)
#include "probe_calls.h"
#include "probe_code.h"
#include "probe_errors.h"
#include "probe_inputs.h"
#include "probe_memory.h"
#else
void on_failed_call(void) {
}

void on_free(const void *block) {
	(void) block;
}

void report_uncaught(const char *file, int line, const char *text) {
	(void) file;
	(void) line;
	(void) text;
}

place current_place(duk_context *thr) {
	(void) thr;
	return NOWHERE;
}

size_t count_references(duk_context *thr, duk_idx_t index) {
	(void) thr;
	(void) index;
	return 0;
}

int is_own_byte_array(duk_context *thr, duk_idx_t index) {
	(void) thr;
	(void) index;
	return 0;
}

double work_done(void) {
	return 0;
}

duk_memory_functions open_profile(duk_memory_functions inner, duk_pool_global *pool) {
	(void) pool;
	return inner;
}

void profile_program(const char *name) {
	(void) name;
}

void profile_pause(double share_done) {
	(void) share_done;
}

reachable_bytes profile_need(void) {
	return (reachable_bytes){0, 0};
}

void close_profile(void) {
}
#endif

/* duk_pool_console.c is compiled to call this in place of duk_safe_call(). */
duk_int_t call_expecting_errors(duk_context *ctx, duk_safe_call_function work, void *argument,
                                duk_idx_t inputs, duk_idx_t results) {
	errors_are_expected++;
	duk_int_t status = duk_safe_call(ctx, work, argument, inputs, results);
	errors_are_expected--;
	return status;
}
