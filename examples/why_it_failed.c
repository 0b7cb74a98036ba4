/* Names the cause of a failed request.  Build with DUK_ALLOC_POOL_DIAGNOSTICS. */
#include <stdio.h>

#include "duk_alloc_diagnostics.h"

static void report(duk_pool_global *global, const duk_pool_problem *problem) {
	printf("%s: no %lu bytes, %s; largest free %lu\n", (const char *) global->user,
	       (unsigned long) problem->size, duk_alloc_pool_cause_text(problem->cause),
	       (unsigned long) problem->largest_free);
}

int main(void) {
	static const duk_pool_config table[] = {{32, 0, 64}, {256, 0, 256}};
	static uint64_t region[320 / 8];
	static char name[] = "radio";
	duk_pool_state states[2];
	duk_pool_global global;
	void *udata = duk_alloc_pool_init((char *) region, sizeof(region), table, states, 2, &global);

	if (udata == NULL) {
		puts(duk_alloc_pool_init_error((char *) region, sizeof(region), table, 2));
		return 1;
	}
	global.user = name;
	global.on_problem = report;
	(void) duk_alloc_pool(udata, 200);
	(void) duk_alloc_pool(udata, 100);
	(void) duk_alloc_pool(udata, 300);
	return 0;
}
