/* Collecting early on the real engine.  Prints "all passed". */
#include "check.h"
#include "duk_alloc_collect.h"
#include "duk_alloc_inspect.h"

enum { REGION_BYTES = 200000, RAW_BYTES = 1000 };

static char region[REGION_BYTES] __attribute__((aligned(8)));
static duk_pool_global global;
static duk_pool_state state;
static unsigned long refusals;

void sweep_assertion_failed(const char *message) {
	check_failed("duktape.c", 0, message);
}

static void *counted_realloc(void *udata, void *block, duk_size_t size) {
	block = duk_realloc_pool(udata, block, size);
	refusals += block == NULL && size != 0;
	return block;
}

static void *counted_alloc(void *udata, duk_size_t size) {
	return counted_realloc(udata, NULL, size);
}

static duk_context *open_heap(unsigned int percent) {
	static const duk_pool_config table = {DUK_POOL_ARENA, 1, 0};

	CHECK(duk_alloc_pool_init(region, sizeof(region), &table, &state, 1, &global) != NULL);
	duk_context *ctx = duk_create_heap(counted_alloc, counted_realloc, duk_free_pool, &global, NULL);
	CHECK(ctx != NULL);
	duk_alloc_pool_collect_early(&global, ctx, percent);
	duk_alloc_pool_reset_peak(&global);
	refusals = 0;
	return ctx;
}

/* The most of the free bytes that cyclic garbage takes, in percent. */
static size_t share_of_garbage(unsigned int percent) {
	duk_context *ctx = open_heap(percent);
	size_t used_at_start = global.used_bytes;

	duk_eval_string_noresult(ctx,
	                         "for (var i = 0; i < 400; i++) { var o = [new Uint8Array(1000)]; o[1] = o; }");
	duk_destroy_heap(ctx);
	CHECK((refusals == 0) == (percent != 0 && percent < 100));
	return 100 * (global.hwm_used_bytes - used_at_start) / (REGION_BYTES - used_at_start);
}

static void garbage_takes_the_stated_share(void) {
	for (unsigned int percent = 10; percent < 100; percent *= 2) {
		size_t share = share_of_garbage(percent);
		CHECK(share + 1 >= percent && share <= percent + 4);
	}
	CHECK(share_of_garbage(0) > 90 && share_of_garbage(100) > 90);
}

/* Fills the heap with calls that Duktape does not repeat. */
static duk_ret_t fill_raw(duk_context *ctx) {
	static void *blocks[REGION_BYTES / RAW_BYTES];
	int count = 0;

	for (; duk_alloc_pool_largest_free(&global) >= 2 * RAW_BYTES; count++) {
		blocks[count] = duk_realloc_raw(ctx, duk_alloc_raw(ctx, RAW_BYTES / 2), RAW_BYTES);
	}
	duk_push_int(ctx, count);
	while (count > 0) {
		duk_free_raw(ctx, blocks[--count]);
	}
	return 1;
}

/* Finalizers that run as the heap is destroyed allocate while no collection can. */
static void no_request_that_fits_is_refused(void) {
	duk_context *ctx = open_heap(1);

	duk_push_c_function(ctx, fill_raw, 0);
	duk_put_global_string(ctx, "fillRaw");
	duk_eval_string(ctx,
	                "var kept = {}; Duktape.fin(kept, function () { new Uint8Array(50000); fillRaw(); });"
	                "fillRaw()");
	CHECK(duk_get_int(ctx, -1) > 100);
	duk_alloc_pool_reset_peak(&global);
	duk_destroy_heap(ctx);
	CHECK(global.hwm_used_bytes > REGION_BYTES * 9 / 10 && refusals == 0);
}

static void a_destroyed_heap_is_left_alone(void) {
	duk_destroy_heap(open_heap(1));
	size_t size = duk_alloc_pool_largest_free(&global) - 64;
	unsigned char *block = (unsigned char *) duk_alloc_pool(&global, size);

	memset(block, 1, size);
	CHECK(duk_alloc_pool(&global, 16) != NULL);
	CHECK(memchr(block, 0, size) == NULL && duk_alloc_pool_check(&global) == NULL);
}

static void use_peak_and_failures_are_counted_exactly(void) {
	duk_context *ctx = open_heap(0);

	duk_eval_string_noresult(ctx,
	                         "for (var a = [], i = 0; i < 300; i++) { a.push(JSON.parse('[' + i + ']')); }");
	CHECK(duk_alloc_raw(ctx, REGION_BYTES) == NULL);
	CHECK(duk_realloc_raw(ctx, duk_alloc_raw(ctx, 1), REGION_BYTES) == NULL && duk_alloc_raw(ctx, 0) == NULL);
	CHECK(global.duk__collect.used_bytes == global.used_bytes);
	CHECK(global.duk__collect.peak_bytes == global.hwm_used_bytes);
	CHECK(global.duk__collect.failed_calls == refusals && refusals == 2);
	duk_destroy_heap(ctx);
}

int main(void) {
	use_peak_and_failures_are_counted_exactly();
	garbage_takes_the_stated_share();
	no_request_that_fits_is_refused();
	a_destroyed_heap_is_left_alone();
	puts("all passed");
	return 0;
}
