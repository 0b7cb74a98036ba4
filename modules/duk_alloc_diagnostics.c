#include "duk_alloc_diagnostics.h"

#include "duk_alloc_pool_layout.h"

#if defined(DUK_ALLOC_POOL_DIAGNOSTICS)

const char *duk_alloc_pool_cause_text(duk_pool_cause cause) {
	static const char *const texts[] = {
		"larger than any block", "pools exhausted",  "arena fragmented", "double free",
		"foreign pointer",       "interior pointer", "overrun",          "write after free"};
	return texts[cause];
}

static duk_pool_cause duk__cause_of_failure(const duk_pool_global *global, size_t size) {
	if (size > duk__pool_largest_ever(global)) {
		return DUK_POOL_TOO_LARGE;
	}
	if (global->duk__has_arena) {
		size_t free_bytes =
			duk__pool_arena_length(global) * DUK__GRANULE - global->states[global->num_pools - 1].used_bytes;
		if (free_bytes >= size + DUK__POOL_GUARD_BYTES) {
			return DUK_POOL_FRAGMENTED;
		}
	}
	return DUK_POOL_EXHAUSTED;
}

void duk__pool_report_failure(duk_pool_global *global, size_t size, size_t largest_free) {
	global->failure_count++;
	if (global->on_problem != NULL) {
		duk_pool_problem problem = {duk__cause_of_failure(global, size), size, largest_free, NULL};
		global->on_problem(global, &problem);
	}
}

#endif /* DUK_ALLOC_POOL_DIAGNOSTICS */
