/* Duktape matches a regular expression by decoding each character in a general function, and calls its matcher for
 * each repeat.  It builds the result one property at a time.  modules/speed/duk_pool_fast_text.h has shorter ways.
 */

//@ in duk_unicode_decode_xutf8_checked
//@ find
if (duk_unicode_decode_xutf8(
//@ before
	if (*ptr >= ptr_start && *ptr < ptr_end && **ptr < 0x80) {
		return *(*ptr)++;
	}

//@ in duk__match_regexp
//@ find
while (q < qmax) {
//@ before
			{
				duk_int_t repeats = duk__count_repeats(re_ctx, pc, sp, qmax);

				if (repeats >= 0) {
					qmax = q = (duk_uint32_t) repeats;
					sp += repeats;
				}
			}

//@ in duk__regexp_match_helper
//@ find
duk_push_array(thr);...if (global) {
//@ replace
if (!duk__push_match(&re_ctx, char_offset, &char_end_offset)) {
		duk_push_array(thr);...}
		if (global) {

//@ note A number that is read from text is a double, even if it is whole.

//@ in duk_numconv_parse
//@ find
duk__numconv_parse_raw(thr, radix, flags);
//@ after
	DUK_TVAL_CHKFAST_INPLACE_SLOW(thr->valstack_top - 1);

//@ note JSON.stringify() has a list of the objects that it is inside on the C stack.  Deeper ones go to the heap.

//@ find
#define DUK_JSON_ENC_LOOPARRAY 64
//@ replace
#define DUK_JSON_ENC_LOOPARRAY 12

//@ note It also copies the text that it has written, and so needs room for that twice.

//@ in duk_bi_json_stringify_helper
//@ find all
DUK_BW_PUSH_AS_STRING(
//@ replace
duk__push_written(
