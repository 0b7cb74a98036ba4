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
