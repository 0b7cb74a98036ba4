/* Makes objects and arrays at their final sizes, and adds properties and items to them.
 *
 * Whatever allocates here can throw, and can move the value stack.  As in Duktape, finalizers may run while
 * an object is allocated, but not while a table is.
 */

#define DUK__PLAIN_FLAGS(class)                                                                              \
	(DUK_HOBJECT_FLAG_EXTENSIBLE | DUK_HOBJECT_FLAG_FASTREFS |                                               \
	 DUK_HOBJECT_CLASS_AS_FLAGS(DUK_HOBJECT_CLASS_##class))

/* Pushes an object without properties.  The caller sets the fields that follow those of a duk_hobject. */
DUK_LOCAL DUK_NOINLINE duk_hobject *duk__push_new(duk_hthread *thr, duk_size_t size, duk_uint32_t flags,
                                                  duk_hobject *prototype) {
	duk_hobject *object = (duk_hobject *) DUK_ALLOC_CHECKED(thr, size);
	duk_heap *heap = thr->heap;

	DUK_ASSERT(thr->valstack_top < thr->valstack_end);
	object->hdr.h_flags = flags | DUK_HTYPE_OBJECT;
	DUK_HEAPHDR_SET_REFCOUNT(&object->hdr, 1);
	DUK_HOBJECT_SET_PROPS(heap, object, NULL);
	DUK_HOBJECT_SET_ESIZE(object, 0);
	DUK_HOBJECT_SET_ENEXT(object, 0);
	DUK_HOBJECT_SET_ASIZE(object, 0);
	DUK_HOBJECT_SET_HSIZE(object, 0);
	DUK_HOBJECT_SET_PROTOTYPE(heap, object, prototype);
	DUK_HEAPHDR_INCREF_FAST(thr, &prototype->hdr);
	DUK_HEAP_INSERT_INTO_HEAP_ALLOCATED(heap, &object->hdr);
	DUK_TVAL_SET_OBJECT(thr->valstack_top, object);
	thr->valstack_top++;
	return object;
}

/* Moves the value on top of the stack into a register. */
DUK_LOCAL DUK_NOINLINE void duk__pop_into(duk_hthread *thr, duk_uint32_t number) {
	duk_tval *target = thr->valstack_bottom + number;
	duk_tval *top = --thr->valstack_top;
	duk_heaphdr *unreferenced = duk__release(target);

	DUK_TVAL_SET_TVAL(target, top);
	DUK_TVAL_SET_UNDEFINED(top);
	if (unreferenced != NULL) {
		duk_heaphdr_refzero(thr, unreferenced);
	}
}

/* Gives the block of the object's table a new size, and returns it.  The caller sets the sizes. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__resize_table(duk_hthread *thr, duk_hobject *object, duk_size_t size) {
	duk_heap *heap = thr->heap;
	duk_small_uint_t flags = heap->ms_base_flags;
	void *table = DUK__VALUES_OF(heap, object);

	heap->pf_prevent_count++;
	if (table == NULL) {
		table = DUK_ALLOC(heap, size);
	} else {
		heap->ms_base_flags |= DUK_MS_FLAG_NO_OBJECT_COMPACTION;
		table = DUK_REALLOC(heap, table, size);
		heap->ms_base_flags = flags;
	}
	heap->pf_prevent_count--;
	if (table == NULL) {
		DUK_ERROR_ALLOC_FAILED(thr);
	}
	DUK_HOBJECT_SET_PROPS(heap, object, (duk_uint8_t *) table);
	return (duk_tval *) table;
}

/* Gives an object without a table one of these sizes, which must not both be 0, and returns its items. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__give_table(duk_hthread *thr, duk_hobject *object, duk_uint32_t entries,
                                                 duk_uint32_t items) {
	duk_tval *values = duk__resize_table(thr, object, DUK_HOBJECT_P_COMPUTE_SIZE(entries, items, 0));
	duk_tval *first = DUK__ITEMS_AFTER(values, entries);

	DUK_HOBJECT_SET_ESIZE(object, entries);
	DUK_HOBJECT_SET_ASIZE(object, items);
	while (items > 0) {
		items--;
		DUK_TVAL_SET_UNUSED(first + items);
	}
	return first;
}

/* Adds an entry to an ordinary table that has room for it and no hash part.  The caller sets the value. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__next_entry(duk_heap *heap, duk_hobject *object, duk_hstring *key,
                                                 duk_small_uint_t attributes) {
	duk_uint32_t entry = DUK_HOBJECT_POSTINC_ENEXT(object);
	duk_tval *values = DUK__VALUES_OF(heap, object);
	duk_hstring **keys = (duk_hstring **) (void *) (values + DUK__SIZE_FIELD(object));

	DUK_UNREF(heap);
	DUK_ASSERT(entry < DUK__SIZE_FIELD(object) && DUK_HEAPHDR_HAS_READONLY((duk_heaphdr *) key));
	keys[entry] = key;
	((duk_uint8_t *) (keys + DUK__SIZE_FIELD(object)))[entry] = (duk_uint8_t) attributes;
	return values + entry;
}

DUK_LOCAL DUK_NOINLINE duk_harray *duk__push_new_array(duk_hthread *thr) {
	const duk_uint32_t flags =
		DUK__PLAIN_FLAGS(ARRAY) | DUK_HOBJECT_FLAG_ARRAY_PART | DUK_HOBJECT_FLAG_EXOTIC_ARRAY;
	duk_hobject *prototype = DUK__BUILTIN(thr, DUK_BIDX_ARRAY_PROTOTYPE);
	duk_harray *array = (duk_harray *) duk__push_new(thr, sizeof(duk_harray), flags, prototype);

	array->length = 0;
	array->length_nonwritable = 0;
	return array;
}

/* Makes a dense array one longer, and returns the place of the new item, which the caller must set. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__append(duk_hthread *thr, duk_harray *array) {
	duk_hobject *object = &array->obj;
	duk_uint32_t index = array->length;

	DUK_ASSERT(DUK_HOBJECT_HAS_ARRAY_PART(object) && index <= DUK_HOBJECT_GET_ASIZE(object));
	if (index == DUK_HOBJECT_GET_ASIZE(object)) {
		duk_uint32_t size = index + duk__get_min_grow_a(index);

		if (DUK__SIZE_FIELD(object) != 0 || size > DUK_UINT16_MAX) {
			duk__grow_props_for_array_item(thr, object, index);
		} else {
			duk_tval *items = duk__resize_table(thr, object, size * sizeof(duk_tval));

			DUK_HOBJECT_SET_ASIZE(object, size);
			while (--size > index) {
				DUK_TVAL_SET_UNUSED(items + size);
			}
		}
	}
	array->length++;
	return DUK__ITEMS_AFTER(DUK__VALUES_OF(thr->heap, object), DUK__SIZE_FIELD(object)) + index;
}

DUK__FAST_INLINE duk_uint32_t duk__count_keys(duk_hstring **keys) {
	duk_uint32_t count = 0;

	while (keys[count] != NULL) {
		count++;
	}
	return count;
}

/* Whether the keys that come before this place in duk__flash_shape_keys are all that the object has. */
DUK__FAST_INLINE duk_bool_t duk__has_keys_before(duk_hobject *object, duk_uint32_t place) {
	duk_uint32_t count = DUK_HOBJECT_GET_ENEXT(object);

	if (!DUK__HAS_SHAPE(object) || count > place) {
		return DUK__SIZE_FIELD(object) == 0;
	}
	while (count > 0 &&
	       DUK__KEYS_OF_SHAPE(DUK__SHAPE_OF(object))[count - 1] == *DUK__KEYS_OF_SHAPE(--place)) {
		count--;
	}
	return count == 0;
}

/* Prepares an ordinary object for the key and those that its hint says will follow.  It takes their shape if
 * it is empty, or has just the keys of a base class.  Else it gets an ordinary table with room for them.
 */
DUK_LOCAL DUK_NOINLINE void duk__expect_keys(duk_hthread *thr, duk_hobject *object, duk_tval *key) {
	duk_uint32_t place = DUK__HINT_NUMBER(DUK__HINT_OF(key));
	duk_uint32_t present = DUK_HOBJECT_GET_ENEXT(object);
	duk_uint32_t size;

	if (DUK__HINT_KIND(DUK__HINT_OF(key)) != DUK__HINT_PROPERTY) {
		return;
	}
	DUK_ASSERT(*DUK__KEYS_OF_SHAPE(place) == DUK_TVAL_GET_STRING(key));
	size = present + duk__count_keys(DUK__KEYS_OF_SHAPE(place));
	if (duk__has_keys_before(object, place)) {
		(void) duk__resize_table(thr, object, size * sizeof(duk_tval));
		DUK_HOBJECT_SET_ESIZE(object, DUK__FIRST_SHAPE + place - present);
	} else if (present == DUK_HOBJECT_GET_ESIZE(object)) {
		duk_hobject_resize_entrypart(thr, object, size);
	}
}

DUK__FAST_INLINE duk_bool_t duk__is_next_key(duk_hobject *object, duk_hstring *key) {
	return DUK__HAS_SHAPE(object) &&
	       DUK__KEYS_OF_SHAPE(DUK__SHAPE_OF(object))[DUK_HOBJECT_GET_ENEXT(object)] == key;
}

/* Adds a plain property to an ordinary object that lacks it and is extensible. */
DUK_LOCAL DUK_NOINLINE void duk__add_own(duk_hthread *thr, duk_hobject *object, duk_tval *name,
                                         duk_tval *value) {
	duk_hstring *key = DUK_TVAL_GET_STRING(name);
	duk_int_t entry;
	duk_tval copy;

	DUK_TVAL_SET_TVAL(&copy, value);
	if (!duk__is_next_key(object, key)) {
		duk__expect_keys(thr, object, name);
	}
	if (duk__is_next_key(object, key)) {
		entry = (duk_int_t) DUK_HOBJECT_POSTINC_ENEXT(object);
	} else {
		entry = duk__hobject_alloc_entry_checked(thr, object, key);
		DUK_HOBJECT_E_SET_FLAGS(thr->heap, object, entry, DUK_PROPDESC_FLAGS_WEC);
	}
	duk__copy_value(DUK__VALUES_OF(thr->heap, object) + entry, &copy);
}

/* Whether an assignment adds the key to an ordinary object that lacks it.  A prototype can prevent that. */
DUK__FAST_INLINE duk_bool_t duk__may_add(duk_hthread *thr, duk_hobject *object, duk_hstring *key) {
	duk_hobject *prototype = DUK__PROTOTYPE_FIELD(thr->heap, object);

	return DUK_HOBJECT_HAS_EXTENSIBLE(object) &&
	       (prototype == NULL || duk__fast_find(thr, prototype, key, DUK_PROPDESC_FLAG_WRITABLE) != NULL);
}

#if defined(DUK_USE_OBJECT_BUILTIN) || defined(DUK_USE_REFLECT_BUILTIN)
/* The value in a descriptor that makes a property writable, enumerable and configurable.  Else NULL. */
DUK__FAST_INLINE duk_tval *duk__value_of_plain_descriptor(duk_hthread *thr, duk_hobject *descriptor) {
	static const duk_uint8_t fields[] = {DUK_STRIDX_ENUMERABLE, DUK_STRIDX_WRITABLE, DUK_STRIDX_CONFIGURABLE,
	                                     DUK_STRIDX_GET,        DUK_STRIDX_SET,      DUK_STRIDX_VALUE};
	enum { ATTRIBUTES = 3, VALUE = 5 };

	for (duk_small_uint_t i = 0;; i++) {
		duk_tval *field = duk__fast_find(thr, descriptor, DUK_HTHREAD_GET_STRING(thr, fields[i]), 0);

		if (field == NULL || i == VALUE) {
			return field;
		}
		if (i < ATTRIBUTES ? !duk__is_truthy(field) : field != DUK__ABSENT(thr)) {
			return NULL;
		}
	}
}

/* Takes the place of defineProperty().  Transpiled classes add their fields with it, and keep their shapes.
 */
duk_ret_t duk__fast_define_property(duk_context *thr) {
	enum { OBJECT, KEY, DESCRIPTOR };
	duk_tval *given = thr->valstack_bottom;
	duk_tval *value;

	/* Reflect.defineProperty() has another magic. */
	if (duk_get_current_magic(thr) != 0 || !DUK_TVAL_IS_OBJECT(given + DESCRIPTOR) ||
	    !DUK_TVAL_IS_STRING(given + KEY) ||
	    duk__fast_place(thr, given + OBJECT, given + KEY) != DUK__ABSENT(thr) ||
	    !DUK_HOBJECT_HAS_EXTENSIBLE(DUK_TVAL_GET_OBJECT(given + OBJECT)) ||
	    (value = duk__value_of_plain_descriptor(thr, DUK_TVAL_GET_OBJECT(given + DESCRIPTOR))) == NULL) {
		return duk_bi_object_constructor_define_property(thr);
	}
	duk__add_own(thr, DUK_TVAL_GET_OBJECT(given + OBJECT), given + KEY, value);
	duk_dup(thr, OBJECT);
	return 1;
}
#endif

/* The opcode MPUTOBJ, which gives a literal `count` keys and values from the registers.  Returns false if
 * they do not follow a shape.  Duktape then defines them all, which replaces any that were added here.
 */
DUK_LOCAL DUK_NOINLINE duk_bool_t duk__fill_object(duk_hthread *thr, duk_hobject *object, duk_uint32_t first,
                                                   duk_uint32_t count) {
	duk_tval *pair = thr->valstack_bottom + first;

	if (DUK__SIZE_FIELD(object) == 0 && DUK_TVAL_IS_STRING(pair)) {
		duk__expect_keys(thr, object, pair);
	}
	if (DUK__SIZE_FIELD(object) == 0) {
		duk_hobject_resize_entrypart(thr, object, count / 2);
	}
	for (pair = thr->valstack_bottom + first; count > 0; pair += 2, count -= 2) {
		if (!DUK_TVAL_IS_STRING(pair) || !duk__is_next_key(object, DUK_TVAL_GET_STRING(pair))) {
			return 0;
		}
		duk__copy_value(DUK__VALUES_OF(thr->heap, object) + DUK_HOBJECT_POSTINC_ENEXT(object), pair + 1);
	}
	return 1;
}

/* The opcode MPUTARR, for the first items of a literal.  The register before them has the first index. */
DUK_LOCAL DUK_NOINLINE duk_bool_t duk__fill_array(duk_hthread *thr, duk_hobject *array, duk_uint32_t first,
                                                  duk_uint32_t count) {
	duk_tval *item;

	if (DUK__VALUES_OF(thr->heap, array) != NULL || duk__low_word(thr->valstack_bottom + first) != 0) {
		return 0;
	}
	item = duk__give_table(thr, array, 0, --count);
	((duk_harray *) array)->length = count;
	while (count-- > 0) {
		duk__copy_value(item++, thr->valstack_bottom + ++first);
	}
	return 1;
}
