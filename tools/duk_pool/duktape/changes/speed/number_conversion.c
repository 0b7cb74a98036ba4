/* Duktape converts numbers to and from text in frames of over 2 KB, which a collection may come on top of, and copies
 * a big integer for each step.  The algorithm and its results stay.  The big integers get a frame of their own, as
 * large as the exponent needs and with no allocation under it, and change in place.
 */

//@ find
duk_uint32_t v[DUK__BI_MAX_PARTS];
//@ replace
duk_small_int_t room;
	duk_uint32_t *v;

//@ find all
x->n <= DUK__BI_MAX_PARTS
//@ replace
x->n <= x->room

//@ in duk__bi_mul
//@ find
nx <= DUK__BI_MAX_PARTS
//@ replace
nx <= x->room

//@ find
DUK_LOCAL void duk__bi_add_small(...duk__bi_add(x, y, &tmp);...}
//@ replace b5d8e958
/* For a factor and an addend below 2^16, and a multiplication as well.  x may be y. */
DUK_LOCAL void duk__bi_mul_add_small(duk__bigint *x, duk__bigint *y, duk_uint32_t factor, duk_uint32_t addend) {
	duk_small_int_t i, n = y->n;

	DUK_ASSERT(duk__bi_is_valid(y));
	for (i = 0; i < n; i++) {
		duk_uint32_t low = (y->v[i] & 0xffffU) * factor + addend;
		duk_uint32_t high = (y->v[i] >> 16) * factor + (low >> 16);

		x->v[i] = high << 16 | (low & 0xffffU);
		addend = high >> 16;
	}
	if (addend != 0) {
		x->v[n++] = addend;
	}
	x->n = n;
	DUK_ASSERT(duk__bi_is_valid(x));
}

//@ in duk__bi_mul_small
//@ find
duk__bigint tmp;...duk__bi_mul(x, y, &tmp);
//@ replace ab2d8c9a
duk__bi_mul_add_small(x, y, z, 0);

//@ in duk__bi_mul_small_copy
//@ find
duk__bi_mul_small(t, x, y); duk__bi_copy(x, t);
//@ replace
DUK_UNREF(t);
	duk__bi_mul_add_small(x, x, y, 0);

//@ in duk__bi_sub_copy
//@ find
duk__bi_sub(t, x, y); duk__bi_copy(x, t);
//@ replace
DUK_UNREF(t);
	duk__bi_sub(x, x, y);

//@ find
#define DUK__MAX_OUTPUT_DIGITS 1040 /*...*/
//@ replace 1dd8d72e
/* Digits that are generated; zeros that only pad the text are not among them.
 * - The shortest form, in any radix B: scaling leaves m+ / s above 1 / (B * 2^54), each digit multiplies that by B, and
 *   the digits end once it passes 1.  That is 55 at most.
 * - toFixed(): 22 before the point, 20 after it and 1 to round.  toPrecision() and toExponential(): 21 and 1.
 * - Parsing: 53 bits and 1 to round.
 * Rounding up may add one.
 */
#define DUK__MAX_OUTPUT_DIGITS 56

/* A double's 53 bits, or the digits of duk__str2num_digits_for_radix[], which are below 2^74 in every radix. */
#define DUK__F_BITS 74

//@ find
duk_uint8_t digits[DUK__MAX_OUTPUT_DIGITS];
//@ after
	duk_uint32_t f_parts[(DUK__F_BITS + 31) / 32];

//@ in duk__dragon4_generate
//@ find
duk__bi_mul_small_copy(&nc_ctx->mp,...duk__bi_mul_small_copy(&nc_ctx->mm,...;
//@ replace
/* A fixed format never reads these two again, and they would outgrow the rest. */
		if (!nc_ctx->is_fixed) {
			duk__bi_mul_small_copy(&nc_ctx->mp,...duk__bi_mul_small_copy(&nc_ctx->mm,...;
		}

//@ find
#define DUK__NO_EXP
//@ before
/* r starts below 4 * f * b^e, and s below 4 * b^-e.  Scaling leaves s below that or below B * (r + m+), and no later
 * value passes (B + 1) * s.  So with B up to 36, all have at most DUK__F_BITS + 15 bits more than b^|e|.  A product
 * takes one more part while it is made.  Eight parts then format 1e-25 to 1e56, and parse 1e-14 to 1e52.
 */
#define DUK__BI_FEW_PARTS 8
#define DUK__FEW_PARTS_POWER_BITS (32 * (DUK__BI_FEW_PARTS - 1) - DUK__F_BITS - 15)

DUK_LOCAL duk_uint32_t *duk__bi_place(duk__bigint *x, duk_uint32_t *parts, duk_small_int_t room) {
	x->room = room;
	x->v = parts;
	return parts + room;
}

/* `parts` has `room` for each of six big integers. */
DUK_LOCAL void duk__dragon4_run_in(duk__numconv_stringify_ctx *nc_ctx, duk_uint32_t *parts, duk_small_int_t room) {
	parts = duk__bi_place(&nc_ctx->r, parts, room);
	parts = duk__bi_place(&nc_ctx->s, parts, room);
	parts = duk__bi_place(&nc_ctx->mp, parts, room);
	parts = duk__bi_place(&nc_ctx->mm, parts, room);
	parts = duk__bi_place(&nc_ctx->t1, parts, room);
	(void) duk__bi_place(&nc_ctx->t2, parts, room);
	duk__dragon4_prepare(nc_ctx);
	duk__dragon4_scale(nc_ctx);
	duk__dragon4_generate(nc_ctx);
}

DUK_LOCAL DUK_NOINLINE void duk__dragon4_run_small(duk__numconv_stringify_ctx *nc_ctx) {
	duk_uint32_t parts[6 * DUK__BI_FEW_PARTS];

	duk__dragon4_run_in(nc_ctx, parts, DUK__BI_FEW_PARTS);
}

DUK_LOCAL DUK_NOINLINE void duk__dragon4_run_large(duk__numconv_stringify_ctx *nc_ctx) {
	duk_uint32_t parts[6 * DUK__BI_MAX_PARTS];

	duk__dragon4_run_in(nc_ctx, parts, DUK__BI_MAX_PARTS);
}

/* From f and e to the digits and k. */
DUK_LOCAL void duk__dragon4_run(duk__numconv_stringify_ctx *nc_ctx) {
	duk_small_int_t bits_of_b = nc_ctx->b == 2 ? 1 : nc_ctx->b <= 16 ? 4 : 6;

	if ((nc_ctx->e < 0 ? -nc_ctx->e : nc_ctx->e) * bits_of_b <= DUK__FEW_PARTS_POWER_BITS) {
		duk__dragon4_run_small(nc_ctx);
	} else {
		duk__dragon4_run_large(nc_ctx);
	}
}

//@ in duk__numconv_stringify_raw duk__numconv_parse_raw
//@ find
duk__dragon4_prepare(nc_ctx);...duk__dragon4_generate(nc_ctx);
//@ replace 2897b42f
duk__dragon4_run(nc_ctx);

//@ in duk__numconv_stringify_raw
//@ find
duk__dragon4_double_to_ctx(nc_ctx, x);
//@ before
	(void) duk__bi_place(&nc_ctx->f, nc_ctx->f_parts, sizeof(nc_ctx->f_parts) / sizeof(duk_uint32_t));

//@ in duk__numconv_stringify_raw
//@ find
/* use bigint area as a temp */...DUK__NUMCONV_CTX_BIGINTS_SIZE
//@ replace 63e33190
duk_uint8_t *buf = nc_ctx->digits;
		duk_uint8_t *p = buf;

		DUK_ASSERT(sizeof(nc_ctx->digits)

//@ in duk__numconv_parse_raw
//@ find
duk__bi_set_small(&nc_ctx->f, 0);
//@ before
	(void) duk__bi_place(&nc_ctx->f, nc_ctx->f_parts, sizeof(nc_ctx->f_parts) / sizeof(duk_uint32_t));

//@ in duk__numconv_parse_raw
//@ find
duk__bi_mul_small(&nc_ctx->t1, &nc_ctx->f,...duk__bi_add_small(...;
//@ replace 2f249a36
duk__bi_mul_add_small(&nc_ctx->f, &nc_ctx->f, (duk_uint32_t) radix, (duk_uint32_t) dig);

//@ in duk__dragon4_convert_and_push
//@ find
duk_uint8_t *buf;
//@ after
	duk_uint8_t short_text[64];
	duk_size_t room;

//@ in duk__dragon4_convert_and_push
//@ find
DUK_ASSERT(DUK__NUMCONV_CTX_BIGINTS_SIZE >= DUK__MAX_FORMATTED_LENGTH);
//@ replace

//@ in duk__dragon4_convert_and_push
//@ find
buf = (duk_uint8_t *) &nc_ctx->f;...q = buf;
//@ replace e3b0c442

//@ in duk__dragon4_convert_and_push
//@ find
if (neg) { *q++ = '-'; }
//@ replace

//@ in duk__dragon4_convert_and_push
//@ find
while (pos > pos_end) {
//@ before
	/* The digits, a sign and a point; an exponent is formatted in 32 bytes.  Radix 10 needs 57 at most. */
	room = (duk_size_t) (pos - pos_end + 2 + (expt == DUK__NO_EXP ? 0 : 2 + 32));
	buf = room <= sizeof(short_text) ? short_text : (duk_uint8_t *) duk_push_fixed_buffer_nozero(thr, room);
	q = buf;
	if (neg) {
		*q++ = '-';
	}

//@ in duk__dragon4_convert_and_push
//@ find
duk_push_lstring(thr, (const char *) buf, (size_t) (q - buf));
//@ after
	if (buf != short_text) {
		duk_remove_m2(thr);
	}
