/* The least that a firmware has around a folder.  `build` links it to measure the flash, and never runs it.
 */
#include "duk_pool_app.h"

int main(int argc, char **argv) {
	duk_context *ctx = duk_pool_start(NULL);

	(void) duk_pool_run(ctx, argv[0]);
#if defined(COMPILES_TEXT)
	(void) duk_pool_run_text(ctx, argv[0], argv[1], (size_t) argc);
#endif
	while (duk_pool_poll(ctx) >= 0) {
	}
	return argc;
}
