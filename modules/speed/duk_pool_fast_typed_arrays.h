/* Reads and writes the elements of typed arrays of integers.  Other cases are left to Duktape. */

#if defined(DUK_USE_BUFFEROBJECT_SUPPORT)
/* An external buffer need not be aligned, so elements are copied as bytes. */
typedef union {
	duk_uint16_t half;
	duk_uint32_t word;
} duk__typed_bits;

/* The element's address, or NULL. */
DUK__FAST_INLINE duk_uint8_t *duk__typed_element(duk_heap *heap, duk_hbufobj *array, duk_uint32_t index) {
	DUK_UNREF(heap);
	if (!DUK_HBUFOBJ_HAS_VIRTUAL_INDICES(array) || array->elem_type > DUK_HBUFOBJ_ELEM_INT32 ||
	    index >= array->length >> array->shift || array->buf == NULL ||
	    !DUK_HBUFOBJ_VALID_BYTEOFFSET_EXCL(array, (index + 1) << array->shift)) {
		return NULL;
	}
	return DUK_HBUFOBJ_GET_SLICE_BASE(heap, array) + (index << array->shift);
}

/* Reads an element of a type of integers, or returns false. */
DUK__FAST_INLINE duk_bool_t duk__read_typed(duk_heap *heap, duk_hobject *object, duk_uint32_t index,
                                            duk_int64_t *integer) {
	const duk_uint8_t *element = duk__typed_element(heap, (duk_hbufobj *) object, index);
	duk_small_uint_t type = ((duk_hbufobj *) object)->elem_type;
	duk__typed_bits bits;

	if (element == NULL) {
		return 0;
	}
	if (type <= DUK_HBUFOBJ_ELEM_INT8) {
		*integer = type == DUK_HBUFOBJ_ELEM_INT8 ? (duk_int8_t) *element : *element;
	} else if (type <= DUK_HBUFOBJ_ELEM_INT16) {
		DUK_MEMCPY(&bits.half, element, sizeof(bits.half));
		*integer = type == DUK_HBUFOBJ_ELEM_INT16 ? (duk_int16_t) bits.half : bits.half;
	} else {
		DUK_MEMCPY(&bits.word, element, sizeof(bits.word));
		*integer =
			type == DUK_HBUFOBJ_ELEM_INT32 ? (duk_int64_t) (duk_int32_t) bits.word : (duk_int64_t) bits.word;
	}
	return 1;
}

/* Stores an integer in an element that keeps its low bits, or returns false. */
DUK__FAST_INLINE duk_bool_t duk__write_typed(duk_heap *heap, duk_hobject *object, duk_uint32_t index,
                                             duk_tval *value) {
	duk_hbufobj *array = (duk_hbufobj *) object;
	duk_uint8_t *element = duk__typed_element(heap, array, index);
	duk__typed_bits bits;

	if (element == NULL || !duk__is_integer(value) || array->elem_type == DUK_HBUFOBJ_ELEM_UINT8CLAMPED ||
	    DUK_HEAPHDR_HAS_READONLY(&array->buf->hdr)) {
		return 0;
	}
	if (array->shift == 0) {
		*element = (duk_uint8_t) duk__low_word(value);
	} else if (array->shift == 1) {
		bits.half = (duk_uint16_t) duk__low_word(value);
		DUK_MEMCPY(element, &bits.half, sizeof(bits.half));
	} else {
		bits.word = duk__low_word(value);
		DUK_MEMCPY(element, &bits.word, sizeof(bits.word));
	}
	return 1;
}
#else
#define duk__read_typed(heap, object, index, integer) 0
#define duk__write_typed(heap, object, index, value) 0
#endif
