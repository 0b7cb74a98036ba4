/* Finds the properties that are plain values, without Duktape's descriptors and value stack.
 *
 * No function here has a side effect.  Each returns NULL for a case that it leaves to Duktape: an accessor, a
 * proxy, a value that is made when it is first read, or a change to an object in flash.
 */

/* A longer chain of prototypes is left to Duktape, which also detects loops. */
#define DUK__FAST_CHAIN_LENGTH 16
#define DUK__SHORT_TABLE 8

#define DUK__EXOTIC_ELEMENTS                                                                                 \
	(DUK_HOBJECT_FLAG_EXOTIC_STRINGOBJ | DUK_HOBJECT_FLAG_EXOTIC_ARGUMENTS |                                 \
	 DUK_HOBJECT_FLAG_EXOTIC_PROXYOBJ | DUK_HOBJECT_FLAG_BUFOBJ)

/* In a table, the attributes follow the keys. */
#define DUK__HAS_ATTRIBUTES(keys, size, entry, required)                                                     \
	((((duk_uint8_t *) ((keys) + (size)))[entry] & (DUK_PROPDESC_FLAG_ACCESSOR | (required))) == (required))

/* Whether the object is in the heap, and all its properties are entries of its own table. */
DUK__FAST_INLINE duk_bool_t duk__is_ordinary(duk_hobject *object) {
	const duk_uint32_t others = DUK__EXOTIC_ELEMENTS | DUK_HOBJECT_FLAG_EXOTIC_ARRAY |
	                            DUK_HOBJECT_FLAG_ARRAY_PART | DUK_HOBJECT_FLAG_NATFUNC | DUK__FLASH_FLAG_COPY;

	return !(DUK__FLASH_MAY_BACK(object) || DUK_HEAPHDR_CHECK_FLAG_BITS(&object->hdr, others));
}

/* Whether an object that is not ordinary may have a rule of its own for the key. */
DUK__FAST_INLINE duk_bool_t duk__is_special(duk_hthread *thr, duk_hobject *object, duk_hstring *key) {
	DUK_UNREF(thr);
	return DUK_HOBJECT_IS_PROXY(object) || DUK_HSTRING_HAS_ARRIDX(key) ||
	       key == DUK_HTHREAD_STRING_LENGTH(thr) || key == DUK_HTHREAD_STRING_CALLER(thr);
}

/* The key's entry among one or more keys, or -1. */
DUK__FAST_INLINE duk_int_t duk__scan_keys(duk_hstring **keys, duk_int_t count, duk_hstring *key) {
	duk_int_t entry = 0;

	while (keys[entry] != key) {
		if (++entry == count) {
			return -1;
		}
	}
	return entry;
}

#define DUK__GUESS(heap, key)                                                                                \
	((heap)->entry_guesses[DUK_HSTRING_GET_HASH(key) % sizeof((heap)->entry_guesses)])

/* The built-ins and the global object have long tables.  The heap remembers where some keys were last found
 * in such a table.  Any number is a safe guess, so nothing needs to keep the guesses right.
 */
DUK__FAST_INLINE duk_int_t duk__guess_entry(duk_heap *heap, duk_hstring **keys, duk_int_t count,
                                            duk_hstring *key) {
	duk_uint8_t *guess = &DUK__GUESS(heap, key);
	duk_int_t entry = *guess;

	if (entry >= count || keys[entry] != key) {
		entry = duk__scan_keys(keys, count, key);
		if (entry >= 0) {
			*guess = (duk_uint8_t) entry;
		}
	}
	return entry;
}

/* Looks in one table of any kind.  The entry must have the `required` attributes. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__find_in_table(duk_hthread *thr, duk_hobject *holder, duk_hstring *key,
                                                    duk_small_uint_t required) {
	duk_int_t entry = (duk_int_t) DUK_HOBJECT_GET_ENEXT(holder);
	duk_int_t hash_slot;
	duk_tval *values;
	duk_hstring **keys;

	if (entry == 0) {
		return DUK__ABSENT(thr);
	}
	values = &DUK_HOBJECT_E_GET_VALUE_BASE(thr->heap, holder)->v;
#if defined(DUK__FAST_EXECUTOR)
	if (DUK__HAS_SHAPE(holder)) {
		entry = duk__scan_keys(DUK__KEYS_OF_SHAPE(DUK__SHAPE_OF(holder)), entry, key);
		return entry < 0 ? DUK__ABSENT(thr) : values + entry;
	}
#endif
	/* Duktape's macro for the keys would decompress the table's address again. */
	keys = (duk_hstring **) (void *) (values + DUK_HOBJECT_GET_ESIZE(holder));
	if (DUK_HOBJECT_GET_HSIZE(holder) == 0) {
		entry = duk__guess_entry(thr->heap, keys, entry, key);
	} else if (!duk_hobject_find_entry(thr->heap, holder, key, &entry, &hash_slot)) {
		entry = -1;
	}
	if (entry < 0) {
		return DUK__ABSENT(thr);
	}
	if (!DUK__HAS_ATTRIBUTES(keys, DUK_HOBJECT_GET_ESIZE(holder), entry, required) ||
	    DUK_TVAL_IS_UNUSED(values + entry)) {
		return NULL;
	}
	return values + entry;
}

/* The same for an ordinary object, without a call if its table is short. */
DUK__FAST_INLINE duk_tval *duk__find_own(duk_hthread *thr, duk_hobject *object, duk_hstring *key,
                                         duk_small_uint_t required) {
#if defined(DUK__FAST_EXECUTOR)
	duk_int_t count = (duk_int_t) DUK_HOBJECT_GET_ENEXT(object);
	duk_uint32_t size = DUK__SIZE_FIELD(object);
	duk_bool_t has_shape = DUK__HAS_SHAPE(object);

	if (count == 0) {
		return DUK__ABSENT(thr);
	}
	if (has_shape || count <= DUK__SHORT_TABLE) {
		duk_tval *values = DUK__VALUES_OF(thr->heap, object);
		duk_hstring **keys = has_shape ? DUK__KEYS_OF_SHAPE(size - DUK__FIRST_SHAPE)
		                               : (duk_hstring **) (void *) (values + size);
		duk_int_t entry = duk__scan_keys(keys, count, key);

		if (entry < 0) {
			return DUK__ABSENT(thr);
		}
		return has_shape || DUK__HAS_ATTRIBUTES(keys, size, entry, required) ? values + entry : NULL;
	}
#endif
	return duk__find_in_table(thr, object, key, required);
}

/* As duk__fast_find(), from an object that is not ordinary. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__find_from_other(duk_hthread *thr, duk_hobject *object, duk_hstring *key,
                                                      duk_small_uint_t required) {
	duk_heap *heap = thr->heap;
	duk_small_int_t left = DUK__FAST_CHAIN_LENGTH;

	do {
		duk_hobject *base = NULL;
		duk_tval *value;

		if (!duk__is_ordinary(object) && duk__is_special(thr, object, key)) {
			return NULL;
		}
		if (!DUK__FLASH_HOLDS(object)) {
			base = DUK__FLASH_MAY_BACK(object) ? duk__flash_base(heap, object) : NULL;
		} else if (heap->changed_keys & DUK__KEY_BIT(key)) {
			object = duk__flash_state(heap, object);
			base = DUK__FLASH_HOLDS(object) ? NULL : duk__flash_base(heap, object);
		} else {
			/* No copy has changed this key, so a value in flash is still right. */
			value = duk__find_in_table(thr, object, key, required);
			if (value != DUK__ABSENT(thr)) {
				return value;
			}
			object = duk__flash_state(heap, object);
			if (DUK__FLASH_HOLDS(object)) {
				goto next;
			}
		}
		value = duk__find_in_table(thr, object, key, required);
		if (value == DUK__ABSENT(thr) && base != NULL) {
			value = duk__find_in_table(thr, base, key, required);
		}
		if (value != DUK__ABSENT(thr)) {
			return value;
		}
	next:
		object = DUK__PROTOTYPE_FIELD(heap, object);
		if (object == NULL) {
			return DUK__ABSENT(thr);
		}
	} while (--left != 0);
	return NULL;
}

/* The value of an own or inherited property that has the `required` attributes, or DUK__ABSENT. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__fast_find(duk_hthread *thr, duk_hobject *object, duk_hstring *key,
                                                duk_small_uint_t required) {
	duk_small_int_t left = DUK__FAST_CHAIN_LENGTH;

	while (duk__is_ordinary(object) && --left != 0) {
		duk_tval *value = duk__find_own(thr, object, key, required);

		if (value != DUK__ABSENT(thr)) {
			return value;
		}
		object = DUK__PROTOTYPE_FIELD(thr->heap, object);
		if (object == NULL) {
			return value;
		}
	}
	return duk__find_from_other(thr, object, key, required);
}

/* Where a new value of an own property can be stored.  Only an ordinary object gives DUK__ABSENT. */
DUK__FAST_INLINE duk_tval *duk__find_writable(duk_hthread *thr, duk_hobject *object, duk_hstring *key) {
	duk_tval *value;

	if (duk__is_ordinary(object)) {
		return duk__find_in_table(thr, object, key, DUK_PROPDESC_FLAG_WRITABLE);
	}
	object = DUK__FLASH_STATE(thr->heap, object);
	if (DUK__FLASH_HOLDS(object) || duk__is_special(thr, object, key)) {
		return NULL;
	}
	value = duk__find_in_table(thr, object, key, DUK_PROPDESC_FLAG_WRITABLE);
	return value != DUK__ABSENT(thr) ? value : NULL;
}

/* An element that an array, or an `arguments` object of strict code, has.  Such elements are writable. */
DUK__FAST_INLINE duk_tval *duk__find_item(duk_heap *heap, duk_hobject *state, duk_uint32_t index) {
	duk_tval *item;

	DUK_UNREF(heap);
	if (index >= DUK_HOBJECT_GET_ASIZE(state) ||
	    DUK_HEAPHDR_CHECK_FLAG_BITS(&state->hdr, DUK__EXOTIC_ELEMENTS)) {
		return NULL;
	}
	item = DUK_HOBJECT_A_GET_VALUE_PTR(heap, state, index);
	return DUK_TVAL_IS_UNUSED(item) ? NULL : item;
}

/* NULL for the objects whose `length` is an ordinary property, except `arguments`. */
DUK__FAST_INLINE duk_tval *duk__length_of(duk_hthread *thr, duk_hobject *object, duk_tval *spare) {
	duk_tval *own;

	if (DUK_HOBJECT_HAS_EXOTIC_ARRAY(object)) {
		DUK_TVAL_SET_U32(spare, ((duk_harray *) DUK__FLASH_STATE(thr->heap, object))->length);
		return spare;
	}
#if defined(DUK_USE_BUFFEROBJECT_SUPPORT)
	if (DUK_HOBJECT_IS_BUFOBJ(object) && DUK_HBUFOBJ_HAS_VIRTUAL_INDICES((duk_hbufobj *) object) &&
	    DUK_HOBJECT_GET_ENEXT(object) == 0 && !DUK__FLASH_HOLDS(object)) {
		DUK_TVAL_SET_U32(spare, ((duk_hbufobj *) object)->length >> ((duk_hbufobj *) object)->shift);
		return spare;
	}
#endif
	if (DUK_HOBJECT_GET_CLASS_NUMBER(object) != DUK_HOBJECT_CLASS_ARGUMENTS || DUK__FLASH_HOLDS(object)) {
		return NULL;
	}
	own = duk__find_in_table(thr, object, DUK_HTHREAD_STRING_LENGTH(thr), 0);
	return own != DUK__ABSENT(thr) ? own : NULL;
}

/* The value of `base[key]`, or DUK__ABSENT.  A number that is not stored as a value is put in `spare`. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__fast_get(duk_hthread *thr, duk_tval *base, duk_tval *key,
                                               duk_tval *spare) {
	duk_hobject *object;

	if (DUK_TVAL_IS_OBJECT(base)) {
		object = DUK_TVAL_GET_OBJECT(base);
		if (duk__is_unsigned(key)) {
			return duk__find_item(thr->heap, DUK__FLASH_STATE(thr->heap, object), duk__low_word(key));
		}
		if (!DUK_TVAL_IS_STRING(key)) {
			return NULL;
		}
		if (duk__is_ordinary(object)) {
			return duk__fast_find(thr, object, DUK_TVAL_GET_STRING(key), 0);
		}
		if (DUK_TVAL_GET_STRING(key) == DUK_HTHREAD_STRING_LENGTH(thr)) {
			return duk__length_of(thr, object, spare);
		}
	} else if (DUK_TVAL_IS_STRING(base) && DUK_TVAL_IS_STRING(key) &&
	           !DUK_HSTRING_HAS_SYMBOL(DUK_TVAL_GET_STRING(base))) {
		if (DUK_TVAL_GET_STRING(key) == DUK_HTHREAD_STRING_LENGTH(thr)) {
			DUK_TVAL_SET_U32(spare, (duk_uint32_t) DUK_HSTRING_GET_CHARLEN(DUK_TVAL_GET_STRING(base)));
			return spare;
		}
		object = DUK__BUILTIN(thr, DUK_BIDX_STRING_PROTOTYPE);
	} else {
		return NULL;
	}
	return duk__find_from_other(thr, object, DUK_TVAL_GET_STRING(key), 0);
}

/* Where an assignment to `base[key]` stores.  DUK__ABSENT means that an ordinary object lacks the key. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__fast_place(duk_hthread *thr, duk_tval *base, duk_tval *key) {
	duk_hobject *object;

	if (!DUK_TVAL_IS_OBJECT(base)) {
		return NULL;
	}
	object = DUK_TVAL_GET_OBJECT(base);
	if (DUK_TVAL_IS_STRING(key)) {
		return duk__find_writable(thr, object, DUK_TVAL_GET_STRING(key));
	}
	if (!duk__is_unsigned(key) || DUK__FLASH_HOLDS(object)) {
		return NULL;
	}
	return duk__find_item(thr->heap, object, duk__low_word(key));
}

#if defined(DUK__FAST_EXECUTOR)
/* `value instanceof function` for a script function: 1 or 0, or else -1. */
DUK_LOCAL DUK_NOINLINE duk_int_t duk__is_instance(duk_hthread *thr, duk_tval *value, duk_tval *function) {
	duk_small_int_t left = DUK__FAST_CHAIN_LENGTH;
	duk_hobject *object;
	duk_tval *found;

	if (!DUK_TVAL_IS_OBJECT(value) || !DUK_TVAL_IS_OBJECT(function) ||
	    !DUK_HOBJECT_IS_COMPFUNC(DUK_TVAL_GET_OBJECT(function))) {
		return -1;
	}
#if defined(DUK_USE_SYMBOL_BUILTIN)
	found = duk__find_from_other(thr, DUK_TVAL_GET_OBJECT(function),
	                             DUK_HTHREAD_STRING_WELLKNOWN_SYMBOL_HAS_INSTANCE(thr), 0);
	if (found == NULL || !DUK_TVAL_IS_OBJECT(found) || !DUK_HOBJECT_IS_NATFUNC(DUK_TVAL_GET_OBJECT(found)) ||
	    ((duk_hnatfunc *) DUK_TVAL_GET_OBJECT(found))->func != duk_bi_function_prototype_hasinstance) {
		return -1;
	}
#endif
	found = duk__find_from_other(thr, DUK_TVAL_GET_OBJECT(function), DUK_HTHREAD_STRING_PROTOTYPE(thr), 0);
	if (found == NULL || !DUK_TVAL_IS_OBJECT(found) || DUK_HOBJECT_IS_PROXY(DUK_TVAL_GET_OBJECT(found))) {
		return -1;
	}
	for (object = DUK_TVAL_GET_OBJECT(value); !DUK_HOBJECT_IS_PROXY(object) && --left != 0;) {
		object = DUK_HOBJECT_GET_PROTOTYPE(thr->heap, object);
		if (object == NULL || object == DUK_TVAL_GET_OBJECT(found)) {
			return object != NULL;
		}
	}
	return -1;
}
#endif

/* For duk_hobject_getprop().  Pushes the value and returns whether it exists, or else returns -1. */
DUK_LOCAL duk_int_t duk__fast_push_property(duk_hthread *thr, duk_tval *base, duk_tval *key) {
	duk_tval spare;
	duk_tval *found = duk__fast_get(thr, base, key, &spare);
	duk_bool_t exists = found != DUK__ABSENT(thr);

	if (found == NULL) {
		return -1;
	}
	duk_push_tval(thr, found);
	return (duk_int_t) exists;
}
