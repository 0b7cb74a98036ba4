/* Makes lengths and counts vary as they do on a device, and notices inputs that repeat. */
#if !defined(HARNESS_INPUTS_H_INCLUDED)
#define HARNESS_INPUTS_H_INCLUDED

#include "places.h"

/* padding.c gives the bytes to add to the block of a string or buffer of this length. */
size_t string_padding(size_t length);
size_t buffer_padding(size_t length);
/* A number below `limit`, from the job's seed for inputs. */
uint32_t draw_below(uint32_t limit);

/* The instruction that gives an input, or that calls a C function for it or takes it from one. */
typedef struct {
	const uint32_t *instruction;
	place where;
} input_site;

/* inputs.c.  The board hands the value at `index` to a script.  A smaller one may take its place. */
void take_argument(duk_context *ctx, duk_idx_t index, input_site giver);
void take_result(duk_context *ctx, duk_idx_t index, input_site giver);
/* A string was made that `holders` references share already. */
void note_made_string(size_t length, size_t holders);
void report_inputs(void);

/* probe_inputs.h.  The count is 0 for a value in flash, and in an engine that does not count. */
size_t count_references(duk_context *thr, duk_idx_t index);
/* Whether it is a plain buffer or a Uint8Array of a whole one, with its bytes in the heap. */
int is_own_byte_array(duk_context *thr, duk_idx_t index);

#endif
