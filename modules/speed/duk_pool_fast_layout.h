/* Shapes and hints, and the macros of Duktape that the fast executor defines anew.
 *
 * A *shape* is a list of keys in flash, which ends in NULL.  The build finds them in object literals, in
 * constructors and in the variables that closures capture.  An object with a shape has the first keys of that
 * list.  Its table holds only values, and has room for the whole list.  All its properties are plain values
 * that can be written, listed and deleted.
 *
 * The field for the table's size has the shape's number instead.  To Duktape's own code the table looks full,
 * so it makes an ordinary table before it adds a key.  It also gets one before any other change to its keys.
 *
 * A *hint* is a number in the spare bits of a string constant.  tools/duk_pool/image/hints.py makes them.
 */

/* A hint's lowest two bits are its kind, and the others are a number. */
enum {
	/* The number is 0 for no hint, or one of the two below. */
	DUK__HINT_GLOBAL,
	/* A variable of an outer function.  The number is its place in duk__flash_shape_keys. */
	DUK__HINT_VARIABLE,
	/* A variable of a function that was prerun.  The number is its place in duk__flash_variables. */
	DUK__HINT_PRERUN,
	/* A property that a literal or constructor adds.  The number is its place in duk__flash_shape_keys. */
	DUK__HINT_PROPERTY
};
enum { DUK__GLOBAL_OF_SCRIPTS = 1, DUK__GLOBAL_IN_FLASH = 2 };

#define DUK__HINT_KIND(hint) ((hint) &3u)
#define DUK__HINT_NUMBER(hint) ((hint) >> 2)

#if defined(DUK_USE_PACKED_TVAL)
#define DUK__SPARE_BITS(value) ((value)->us[DUK_DBL_IDX_US1])

/* A 32-bit CPU compares these words without loading a constant first. */
#undef DUK_TVAL_IS_HEAP_ALLOCATED
#define DUK_TVAL_IS_HEAP_ALLOCATED(value) ((value)->ui[DUK_DBL_IDX_UI0] >= DUK_TAG_STRING << 16)
#undef DUK_TVAL_IS_OBJECT
#define DUK_TVAL_IS_OBJECT(value) ((value)->ui[DUK_DBL_IDX_UI0] == DUK_TAG_OBJECT << 16)
#else
#define DUK__SPARE_BITS(value) ((value)->v_extra)

/* Duktape would leave the spare bits as they were. */
#undef DUK_TVAL_SET_STRING
#define DUK_TVAL_SET_STRING(value, string)                                                                   \
	do {                                                                                                     \
		duk_tval *duk__value = (value);                                                                      \
		duk__value->t = DUK_TAG_STRING;                                                                      \
		duk__value->v_extra = 0;                                                                             \
		duk__value->v.hstring = (string);                                                                    \
	} while (0)
#endif

/* No table is as large as DUK__FIRST_SHAPE, unless sizes have 16 bits and pointers have more. */
#if defined(DUK_USE_OBJSIZES16)
#define DUK__SIZE_FIELD(object) ((duk_uint32_t) (object)->e_size16)
#define DUK__FIRST_SHAPE 0xc000u
#else
#define DUK__SIZE_FIELD(object) ((object)->e_size)
#define DUK__FIRST_SHAPE 0xc0000000u
#endif
#if defined(DUK_USE_OBJSIZES16) && !defined(DUK_USE_HEAPPTR16)
#define DUK__USES_SHAPES 0
#else
#define DUK__USES_SHAPES 1
#endif

#define DUK__HINT_OF(value) (DUK__USES_SHAPES ? (duk_uint32_t) DUK__SPARE_BITS(value) : 0u)
#define DUK__HAS_SHAPE(object) (DUK__USES_SHAPES && DUK__SIZE_FIELD(object) >= DUK__FIRST_SHAPE)
#define DUK__SHAPE_OF(object) (DUK__SIZE_FIELD(object) - DUK__FIRST_SHAPE)
#define DUK__KEYS_OF_SHAPE(shape) ((duk_hstring **) DUK_LOSE_CONST(duk__flash_shape_keys) + (shape))

#undef DUK__FLASH_MAY_HAVE_KEYS
#undef DUK__FLASH_BEFORE_CHANGE
#define DUK__FLASH_MAY_HAVE_KEYS(object) (DUK__FLASH_MAY_BACK(object) || DUK__HAS_SHAPE(object))
#define DUK__FLASH_BEFORE_CHANGE(thr, object)                                                                \
	(DUK__HAS_SHAPE(object) ? duk_hobject_resize_entrypart(thr, object, 0) : (void) 0)

/* A scope with a shape is *short*: it is a duk_hobject without the fields of a duk_hdecenv.
 *
 * While its function runs, it is *open*, and the variables are in that function's registers.  Its first value
 * is then the thread, with the number of the first register in the spare bits.
 */
#define DUK__SCOPE_IS_OPEN DUK_HOBJECT_FLAG_NOTAIL
#undef DUK_HDECENV_ASSERT_VALID
#if defined(DUK_USE_ASSERTIONS)
#define DUK_HDECENV_ASSERT_VALID(scope)                                                                      \
	(DUK__HAS_SHAPE((duk_hobject *) (scope)) ? (void) 0 : duk_hdecenv_assert_valid(scope))
#else
#define DUK_HDECENV_ASSERT_VALID(scope) ((void) 0)
#endif

#if defined(DUK_USE_HEAPPTR16) && defined(DUK__POOL_BASE)
/* Compressing a pointer is a call, since it may point to flash.  These are for pointers that never do. */
DUK__FAST_INLINE void *duk__decompress_in_heap(duk_uint_fast32_t code) {
	return code == 0 ? NULL : (void *) (DUK__POOL_BASE + (code << 2));
}

DUK__FAST_INLINE duk_uint16_t duk__compress_in_heap(void *address) {
	return address == NULL ? 0 : (duk_uint16_t) (((duk_uintptr_t) address - DUK__POOL_BASE) >> 2);
}
#define duk_alloc_pool_dec16 duk__decompress_in_heap
#define duk_alloc_pool_enc16 duk__compress_in_heap
#endif

#if defined(DUK_USE_HEAPPTR16)
DUK__FAST_INLINE void *duk__heap_address(duk_heap *heap, duk_uint16_t code) {
	DUK_UNREF(heap);
	return DUK_USE_HEAPPTR_DEC16(heap->heap_udata, code);
}

DUK__FAST_INLINE duk_uint16_t duk__heap_code(duk_heap *heap, void *address) {
	DUK_UNREF(heap);
	return DUK_USE_HEAPPTR_ENC16(heap->heap_udata, address);
}
#undef duk_alloc_pool_dec16
#undef duk_alloc_pool_enc16

#undef DUK_HEAPHDR_GET_NEXT
#undef DUK_HEAPHDR_GET_PREV
#undef DUK_HEAPHDR_SET_NEXT
#undef DUK_HEAPHDR_SET_PREV
#undef DUK_HOBJECT_SET_PROPS
#define DUK_HEAPHDR_GET_NEXT(heap, header) ((duk_heaphdr *) duk__heap_address(heap, (header)->h_next16))
#define DUK_HEAPHDR_GET_PREV(heap, header) ((duk_heaphdr *) duk__heap_address(heap, (header)->h_prev16))
#define DUK_HEAPHDR_SET_NEXT(heap, header, next) ((header)->h_next16 = duk__heap_code(heap, next))
#define DUK_HEAPHDR_SET_PREV(heap, header, previous) ((header)->h_prev16 = duk__heap_code(heap, previous))
#define DUK_HOBJECT_SET_PROPS(heap, object, table) ((object)->hdr.h_extra16 = duk__heap_code(heap, table))
/* The values of an object that is in the heap. */
#define DUK__VALUES_OF(heap, object) ((duk_tval *) duk__heap_address(heap, (object)->hdr.h_extra16))
#else
#define DUK__VALUES_OF(heap, object) ((duk_tval *) (void *) DUK_HOBJECT_GET_PROPS(heap, object))
#endif

static DUK_INLINE duk_hstring **duk__keys_of(duk_heap *heap, duk_hobject *object) {
	DUK_UNREF(heap);
	return DUK__HAS_SHAPE(object) ? DUK__KEYS_OF_SHAPE(DUK__SHAPE_OF(object))
	                              : DUK_HOBJECT_E_GET_KEY_BASE(heap, object);
}

static DUK_INLINE duk_uint8_t *duk__attributes_of(duk_heap *heap, duk_hobject *object) {
	DUK_UNREF(heap);
	return DUK__HAS_SHAPE(object) ? (duk_uint8_t *) DUK_LOSE_CONST(duk__flash_shape_attributes)
	                              : DUK_HOBJECT_E_GET_FLAGS_BASE(heap, object);
}

/* The items follow the entries.  An object with a shape has none. */
#define DUK__ITEMS_AFTER(values, entries)                                                                    \
	((duk_tval *) (void *) ((duk_uint8_t *) (values) + DUK_HOBJECT_P_COMPUTE_SIZE(entries, 0, 0)))

#undef DUK_HOBJECT_E_GET_KEY_BASE
#undef DUK_HOBJECT_E_GET_FLAGS_BASE
#undef DUK_HOBJECT_A_GET_BASE
#undef DUK_HOBJECT_GET_ESIZE
#define DUK_HOBJECT_E_GET_KEY_BASE(heap, object) duk__keys_of(heap, object)
#define DUK_HOBJECT_E_GET_FLAGS_BASE(heap, object) duk__attributes_of(heap, object)
#define DUK_HOBJECT_A_GET_BASE(heap, object)                                                                 \
	DUK__ITEMS_AFTER(DUK_HOBJECT_GET_PROPS(heap, object), DUK__SIZE_FIELD(object))
#define DUK_HOBJECT_GET_ESIZE(object)                                                                        \
	(DUK__HAS_SHAPE(object) ? (duk_uint32_t) DUK_HOBJECT_GET_ENEXT(object) : DUK__SIZE_FIELD(object))
