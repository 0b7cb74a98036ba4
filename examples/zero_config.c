#include "duktape.h"

#include "duk_alloc_pool.h"

static char memory[200 * 1024];

int main(void) {
	void *udata = duk_alloc_pool_init_buffer(memory, sizeof(memory));
	duk_context *ctx = duk_create_heap(duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata, NULL);

	duk_eval_string(ctx, "6 * 7");
	printf("%d\n", (int) duk_get_int(ctx, -1));
	duk_destroy_heap(ctx);
	return 0;
}
