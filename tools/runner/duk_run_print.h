/* What `print` writes, in the runner and in tools/trial. */
#if !defined(DUK_RUN_PRINT_H_INCLUDED)
#define DUK_RUN_PRINT_H_INCLUDED

#include "duktape.h"

static inline void print_arguments(duk_context *ctx, void (*emit)(const char *text, size_t length)) {
	for (duk_idx_t i = 0; i < duk_get_top(ctx); i++) {
		duk_size_t length;
		const char *text = duk_to_lstring(ctx, i, &length);
		emit(" ", i > 0);
		emit(text, length);
	}
	emit("\n", 1);
}

#endif
