/* What the harness does where --strip has left something out.  duk_pool_flash_stripped.h includes this. */

#if defined(HARNESS_PROBED)
#include "places.h"
#include "report.h"

/* Reports each name once, even if the script catches the error.  Names are constants. */
static void duk__flash_on_stripped(duk_hthread *thr, const char *name) {
	static const char *reported[32];

	for (size_t i = 0; i < sizeof(reported) / sizeof(reported[0]) && reported[i] != name; i++) {
		if (reported[i] == NULL) {
			reported[i] = name;
			begin_record("stripped");
			add_place(current_place(thr));
			add_text(name);
			return;
		}
	}
}
#else
#define duk__flash_on_stripped(thr, name) ((void) 0)
#endif

/* Whether the innermost function of a script was compiled from text. */
static int is_running_text(duk_hthread *thr) {
	for (duk_activation *call = thr->callstack_curr; call != NULL; call = call->parent) {
		if (call->func != NULL && DUK_HOBJECT_IS_COMPFUNC(call->func)) {
			duk_hbuffer_fixed *code = DUK_HCOMPFUNC_GET_DATA(thr->heap, (duk_hcompfunc *) call->func);
			return !DUK_HEAPHDR_HAS_READONLY((duk_heaphdr *) code);
		}
	}
	return 0;
}

/* Stand-ins do not ship, so they may use what was stripped. */
static int duk__flash_push_loan(duk_hthread *thr, duk_hobject *holder, duk_hstring *key) {
	for (const duk_hobject *const *pair = duk__flash_loans; *pair != NULL; pair += 2) {
		if (pair[0] == holder && is_running_text(thr)) {
			duk_push_hobject(thr, (duk_hobject *) DUK_LOSE_CONST(pair[1]));
			duk_push_hstring(thr, key);
			(void) duk_get_prop(thr, -2);
			duk_remove(thr, -2);
			return 1;
		}
	}
	return 0;
}
