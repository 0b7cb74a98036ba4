/* Duktape, and the little of the harness that needs its insides. */
#include "duktape.c" /* NOLINT(bugprone-suspicious-include) */

#include "harness.h"

unsigned long collections;

#if defined(DUK_USE_GET_RANDOM_DOUBLE)
/* The board's own function draws the numbers. */
void seed_random(duk_context *ctx, uint32_t seed) {
	(void) ctx;
	(void) seed;
}

int has_drawn_random(duk_context *ctx) {
	(void) ctx;
	return 0;
}
#else
static unsigned char seeded_state[sizeof(((duk_heap *) NULL)->rnd_state)];

void seed_random(duk_context *ctx, uint32_t seed) {
	uint32_t mix = digested(DIGEST_START, seed);

	for (size_t i = 0; i < sizeof(seeded_state); i++) {
		mix = digested(mix, mix >> 15);
		seeded_state[i] = (unsigned char) (mix >> 24);
	}
	memcpy(&ctx->heap->rnd_state, seeded_state, sizeof(seeded_state));
}

int has_drawn_random(duk_context *ctx) {
	return memcmp(&ctx->heap->rnd_state, seeded_state, sizeof(seeded_state)) != 0;
}
#endif

#if defined(HARNESS_PROBED)
#include "probe_code.h"
#include "probe_errors.h"
#include "probe_memory.h"
#else
void on_failed_call(void) {
}

void on_free(const void *block) {
	(void) block;
}

void report_uncaught(duk_context *ctx) {
	(void) ctx;
}

duk_memory_functions open_profile(duk_memory_functions inner, duk_pool_global *pool) {
	(void) pool;
	return inner;
}

void profile_program(void) {
}

void profile_pause(double share_done) {
	(void) share_done;
}

void close_profile(void) {
}
#endif
