/* Duktape parses "21.5" one bit at a time.  Where the digits and the power of ten are both exact as doubles, their
 * quotient is the nearest double.  It is never a tie, which Duktape would round differently: a quotient with a finite
 * binary form has no more bits than the digits.  A CPU that divides in more precision would round twice.
 */

//@ in duk__numconv_parse_raw
//@ find
while (dig_prec < duk__str2num_digits_for_radix[radix - 2]) {
//@ before
#if defined(__FLT_EVAL_METHOD__) && __FLT_EVAL_METHOD__ == 0
	if (radix == 10 && expt <= 0 && expt >= -22 && dig_prec >= 1 && dig_prec <= 15) {
		duk_double_t power = 1.0;

		for (; expt < 0; expt++) {
			power *= 10.0;
		}
		res = nc_ctx->f.n == 1 ? 0.0 : (duk_double_t) nc_ctx->f.v[1] * DUK_DOUBLE_2TO32;
		res = (res + (duk_double_t) nc_ctx->f.v[0]) / power;
		goto negcheck_and_ret;
	}
#endif
