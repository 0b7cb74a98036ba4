/* A program written against Duktape's own extra, using all of its interface. */
#include "duk_alloc_pool.h"

static const duk_pool_config table[] = {{12, 10, 0},    {20, 20, 100},    {32, 100, 0}, {64, 300, 0},
                                        {128, 200, 0},  {520, 200, 0},    {512, 20, 0}, {2048, 150, 0},
                                        {8192, 150, 0}, {32768, 0, 32768}};

int main(void) {
	static char region[1000 * 1000];
	duk_pool_state states[10];
	duk_pool_global global;
	duk_pool_stats stats;
	duk_pool_global_stats totals;
	size_t free_count = 0;
	void *udata = duk_alloc_pool_init(region, sizeof(region), table, states, 10, &global);
	duk_context *ctx = duk_create_heap(duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata, NULL);

	duk_eval_string(ctx, "[1, 2, 3].map(function (n) { return n * 7; }).join('+')");
	puts(duk_get_string(ctx, -1));
	for (duk_pool_free *block = global.states[3].first; block != NULL; block = block->next) {
		free_count += (char *) block < states[3].alloc_end;
	}
	duk_alloc_pool_get_pool_stats(&states[3], &stats);
	duk_destroy_heap(ctx);
	duk_alloc_pool_get_global_stats(&global, &totals);
	return global.num_pools != 10 || stats.free_count != free_count || totals.used_bytes != 0 ||
	       stats.used_bytes + stats.free_bytes != (size_t) states[3].size * states[3].count;
}
