/* start_engine [SCRIPT RESULT]: starts whatever Duktape it is linked with on the allocator, and exits 0 if a
 * script of its own, and the one given, have the right results.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "duktape.h"

#include "duk_alloc_pool.h"

#if defined(DUK_USE_HEAPPTR16)
static char memory[240 * 1024];
#else
static char memory[4096 * 1024];
#endif

static const char script[] =
	"(function () { function twice(f) { return function (x) { return f(f(x)); }; }"
	"var o = {list: [], text: '\\u00e9'};"
	"for (var i = 0; i < 20; i++) { o.list.push(o['k' + i] = {i: i, owner: o}); }"
	"try { o.none.x; } catch (e) { o.text += e.name; }"
	"return JSON.stringify([twice(Math.sqrt)(16), o.k19.i, o.text.length, /b+/.exec('abbc')[0]]); })();";

static void on_fatal(void *udata, const char *message) {
	(void) udata;
	puts(message);
	exit(1);
}

static void expect(duk_context *ctx, const char *text, const char *result) {
	(void) duk_peval_string(ctx, text);
	if (strcmp(duk_safe_to_string(ctx, -1), result) != 0) {
		on_fatal(NULL, duk_get_string(ctx, -1));
	}
}

int main(int argc, char **argv) {
	void *udata = duk_alloc_pool_init_buffer(memory, sizeof(memory));
	duk_context *ctx = duk_create_heap(duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata, on_fatal);

	if (ctx == NULL) {
		on_fatal(NULL, "no heap");
	}
	expect(ctx, script, "[2,19,10,\"bb\"]");
	if (argc == 3) {
		expect(ctx, argv[1], argv[2]);
	}
	duk_destroy_heap(ctx);
	return 0;
}
