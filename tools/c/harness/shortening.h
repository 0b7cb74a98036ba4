/* Cuts a string or byte array short, in a way that a script is likely to accept. */
#if !defined(HARNESS_SHORTENING_H_INCLUDED)
#define HARNESS_SHORTENING_H_INCLUDED

#include "duktape.h"

/* No input is cut below this length. */
enum { SHORTEST_INPUT = 8, WHOLE_SHARE = 1 << 16 };

/* How much of the next input to keep, from 0 to WHOLE_SHARE. */
uint32_t drawn_share(void);
/* Replaces the value at `index`, and returns true.  Returns false if that share leaves nothing to cut. */
int shorten(duk_context *ctx, duk_idx_t index, uint32_t share);

#endif
