/* Integers, doubles and reference counts for the fast paths.
 *
 * An integer is Duktape's "fastint", which has 48 bits.  A result that does not fit becomes a double.
 */

#if defined(DUK_USE_FASTINT) && defined(DUK_USE_PACKED_TVAL)
/* Duktape's own macros shift 64 bits at a time, which takes a 32-bit CPU several instructions. */
DUK__FAST_INLINE duk_bool_t duk__is_integer(const duk_tval *value) {
	return (duk_int16_t) value->us[DUK_DBL_IDX_US0] == (duk_int16_t) DUK_TAG_FASTINT;
}

DUK__FAST_INLINE duk_int64_t duk__integer_of(const duk_tval *value) {
	duk_uint32_t high = (duk_uint32_t) (duk_int16_t) value->us[DUK_DBL_IDX_US1];

	return (duk_int64_t) ((duk_uint64_t) high << 32 | value->ui[DUK_DBL_IDX_UI1]);
}

DUK__FAST_INLINE void duk__set_integer(duk_tval *value, duk_int64_t integer) {
	value->us[DUK_DBL_IDX_US0] = DUK_TAG_FASTINT;
	value->us[DUK_DBL_IDX_US1] = (duk_uint16_t) ((duk_uint64_t) integer >> 32);
	value->ui[DUK_DBL_IDX_UI1] = (duk_uint32_t) integer;
}

/* Whether it is an integer from 0 to 2^32 - 1. */
DUK__FAST_INLINE duk_bool_t duk__is_unsigned(const duk_tval *value) {
	return value->ui[DUK_DBL_IDX_UI0] == DUK_TAG_FASTINT << 16;
}

/* Most integers have 32 bits, and those convert much faster in software. */
DUK_LOCAL DUK_NOINLINE duk_double_t duk__double_of(duk_tval *number) {
	if (duk__is_integer(number) && duk__integer_of(number) == DUK_TVAL_GET_FASTINT_I32(number)) {
		return (duk_double_t) DUK_TVAL_GET_FASTINT_I32(number);
	}
	return duk_tval_get_number_packed(number);
}
#elif defined(DUK_USE_FASTINT)
#define duk__is_integer DUK_TVAL_IS_FASTINT
#define duk__integer_of DUK_TVAL_GET_FASTINT
#define duk__set_integer DUK_TVAL_SET_FASTINT
#define duk__is_unsigned(value) (duk__is_integer(value) && (duk_uint64_t) duk__integer_of(value) >> 32 == 0)
#endif

#if defined(DUK_USE_FASTINT)
#define duk__low_word DUK_TVAL_GET_FASTINT_U32
#else
#define duk__is_unsigned(value) 0
#define duk__low_word(value) 0u
#endif

#if defined(DUK__FAST_EXECUTOR)
DUK__FAST_INLINE duk_bool_t duk__fits_48_bits(duk_int64_t integer) {
	duk_int32_t high = (duk_int32_t) (integer >> 32);

	return high == (duk_int16_t) high;
}

/* Adds, subtracts, multiplies or divides as doubles.  Returns false unless both values are numbers.  A whole
 * result becomes an integer again, so that one fraction does not slow down all that follows from it.
 */
DUK_LOCAL DUK_NOINLINE duk_bool_t duk__compute_doubles(duk_instr_t instruction, duk_tval *left,
                                                       duk_tval *right, duk_tval *result) {
	duk_double_union x;
	duk_double_t y;

	if (!DUK_TVAL_IS_NUMBER(left) || !DUK_TVAL_IS_NUMBER(right)) {
		return 0;
	}
	x.d = DUK_TVAL_GET_NUMBER(left);
	y = DUK_TVAL_GET_NUMBER(right);
	switch (DUK_BC_NOREGCONST_OP(instruction)) {
	case DUK_OP_ADD:
		x.d += y;
		break;
	case DUK_OP_SUB:
		x.d -= y;
		break;
	case DUK_OP_MUL:
		x.d *= y;
		break;
	default:
		x.d = duk_double_div(x.d, y);
	}
	DUK_DBLUNION_NORMALIZE_NAN_CHECK(&x);
	DUK_TVAL_SET_NUMBER_CHKFAST_SLOW(result, x.d);
	return 1;
}

/* Compares two values for `<`, or for `<=`.  Returns -1 unless both are numbers. */
DUK_LOCAL DUK_NOINLINE duk_int_t duk__compare_doubles(duk_tval *left, duk_tval *right, duk_bool_t or_equal) {
	duk_double_t x;
	duk_double_t y;

	if (!DUK_TVAL_IS_NUMBER(left) || !DUK_TVAL_IS_NUMBER(right)) {
		return -1;
	}
	x = DUK_TVAL_GET_NUMBER(left);
	y = DUK_TVAL_GET_NUMBER(right);
	return or_equal ? x <= y : x < y;
}

/* Returns false if a factor has more than 32 bits, or if the product is -0. */
DUK__FAST_INLINE duk_bool_t duk__multiply(duk_tval *left, duk_tval *right, duk_int64_t *product) {
	duk_int32_t x = DUK_TVAL_GET_FASTINT_I32(left);
	duk_int32_t y = DUK_TVAL_GET_FASTINT_I32(right);

	*product = (duk_int64_t) x * y;
	return duk__integer_of(left) == x && duk__integer_of(right) == y && (*product != 0 || (x | y) >= 0);
}

DUK__FAST_INLINE duk_int64_t duk__combine_bits(duk_instr_t instruction, duk_uint32_t left,
                                               duk_uint32_t right) {
	switch (DUK_DEC_OP(instruction) >> 2) {
	case DUK_OP_BAND >> 2:
		return (duk_int32_t) (left & right);
	case DUK_OP_BOR >> 2:
		return (duk_int32_t) (left | right);
	case DUK_OP_BXOR >> 2:
		return (duk_int32_t) (left ^ right);
	case DUK_OP_BASL >> 2:
		return (duk_int32_t) (left << (right & 31));
	case DUK_OP_BASR >> 2:
		return (duk_int32_t) left >> (right & 31);
	default:
		return left >> (right & 31);
	}
}

/* ++ and -- of an integer.  In `mode`, bit 0 counts down, and bit 1 makes the old value the result. */
DUK__FAST_INLINE duk_bool_t duk__count(duk_tval *counter, duk_uint32_t mode, duk_int64_t *result) {
	duk_int64_t after;

	if (!duk__is_integer(counter)) {
		return 0;
	}
	*result = duk__integer_of(counter);
	after = *result + (mode & 1 ? -1 : 1);
	if (!duk__fits_48_bits(after)) {
		return 0;
	}
	duk__set_integer(counter, after);
	*result = mode & 2 ? *result : after;
	return 1;
}

DUK__FAST_INLINE duk_bool_t duk__is_nullish(duk_tval *value) {
	return DUK_TVAL_IS_UNDEFINED(value) || DUK_TVAL_IS_NULL(value);
}

DUK__FAST_INLINE duk_bool_t duk__is_truthy(duk_tval *value) {
	if (DUK_TVAL_IS_BOOLEAN(value)) {
		return DUK_TVAL_GET_BOOLEAN(value);
	}
	return DUK_TVAL_IS_OBJECT(value) || (!duk__is_nullish(value) && duk_js_toboolean(value));
}

DUK__FAST_INLINE duk_bool_t duk__is_same(duk_tval *left, duk_tval *right) {
	if (DUK_TVAL_GET_TAG(left) != DUK_TVAL_GET_TAG(right)) {
		if (!DUK_TVAL_IS_NUMBER(left) || !DUK_TVAL_IS_NUMBER(right)) {
			return 0;
		}
	} else if (duk__is_integer(left)) {
		return duk__integer_of(left) == duk__integer_of(right);
	} else if (DUK_TVAL_IS_HEAP_ALLOCATED(left)) {
		return DUK_TVAL_GET_HEAPHDR(left) == DUK_TVAL_GET_HEAPHDR(right);
	} else if (duk__is_nullish(left)) {
		return 1;
	}
	return duk_js_strict_equals(left, right);
}

/* Takes away the value's reference, and returns what has none left, or else NULL.  The caller frees that. */
DUK__FAST_INLINE duk_heaphdr *duk__release(duk_tval *value) {
	if (DUK_TVAL_NEEDS_REFCOUNT_UPDATE(value) &&
	    DUK_HEAPHDR_PREDEC_REFCOUNT(DUK_TVAL_GET_HEAPHDR(value)) == 0) {
		return DUK_TVAL_GET_HEAPHDR(value);
	}
	return NULL;
}

/* For a place that holds no reference yet. */
DUK_LOCAL DUK_NOINLINE void duk__copy_value(duk_tval *to, duk_tval *from) {
	DUK_TVAL_SET_TVAL(to, from);
	DUK_TVAL_INCREF_FAST(NULL, to);
}

/* Makes the value undefined, unless it is the last reference to something. */
DUK__FAST_INLINE duk_bool_t duk__clear_unless_last(duk_tval *value) {
	if (DUK_TVAL_NEEDS_REFCOUNT_UPDATE(value)) {
		if (DUK_HEAPHDR_GET_REFCOUNT(DUK_TVAL_GET_HEAPHDR(value)) == 1) {
			return 0;
		}
		DUK_HEAPHDR_PREDEC_REFCOUNT(DUK_TVAL_GET_HEAPHDR(value));
	}
	DUK_TVAL_SET_UNDEFINED(value);
	return 1;
}

/* Takes a reference away.  Finalizers wait for the caller. */
DUK_LOCAL DUK_NOINLINE void duk__release_header(duk_heap *heap, duk_heaphdr *header) {
	if (header != NULL) {
		DUK_HEAPHDR_DECREF_NORZ_FAST(heap->heap_thread, header);
	}
}

/* Makes the stack's values undefined from its top down to `end`.  Finalizers wait for the caller. */
DUK__FAST_INLINE void duk__wipe_down_to(duk_hthread *thr, duk_tval *end) {
	duk_tval *value = thr->valstack_top;

	DUK_ASSERT(value >= end);
	if (value != end) {
		do {
			value--;
			if (DUK_TVAL_IS_HEAP_ALLOCATED(value)) {
				duk__release_header(thr->heap, DUK_TVAL_GET_HEAPHDR(value));
			}
			DUK_TVAL_SET_UNDEFINED(value);
		} while (value != end);
	}
}
#endif
