/* A text that lies halfway between two doubles means the one whose last bit is 0.  Duktape always rounds up. */

//@ find
duk_small_int_t unequal_gaps;
//@ after
	duk_small_int_t has_more_digits; /* parsing left out a digit that is not 0 */

//@ in duk__numconv_parse_raw
//@ find
dig_lzero = 0;
//@ after
	nc_ctx->has_more_digits = 0;

//@ in duk__numconv_parse_raw
//@ find
expt_adj++;
//@ after
				nc_ctx->has_more_digits |= dig;

//@ in duk__dragon4_ctx_to_double
//@ find
if (!skip_round) {
//@ replace
if (bitround == nc_ctx->count - 1 && nc_ctx->digits[bitround - 1] == 0 && nc_ctx->r.n == 0 && !nc_ctx->has_more_digits) {
		skip_round = 1;
	}
	if (!skip_round) {
