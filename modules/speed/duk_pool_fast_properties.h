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

/* Whether the object is in the heap, and all its properties are entries of its own table. */
DUK__FAST_INLINE duk_bool_t duk__is_ordinary(duk_hobject *object) {
	const duk_uint32_t others = DUK__EXOTIC_ELEMENTS | DUK_HOBJECT_FLAG_EXOTIC_ARRAY |
	                            DUK_HOBJECT_FLAG_ARRAY_PART | DUK_HOBJECT_FLAG_NATFUNC;

	return !(DUK__FLASH_MAY_BACK(object) || DUK_HEAPHDR_CHECK_FLAG_BITS(&object->hdr, others));
}

/* Whether an object that is not ordinary may have a rule of its own for the key. */
DUK__FAST_INLINE duk_bool_t duk__is_special(duk_hthread *thr, duk_hobject *object, duk_hstring *key) {
	DUK_UNREF(thr);
	return DUK_HOBJECT_IS_PROXY(object) || DUK_HSTRING_HAS_ARRIDX(key) ||
	       key == DUK_HTHREAD_STRING_LENGTH(thr) || key == DUK_HTHREAD_STRING_CALLER(thr);
}

/* The key's entry in a table that has no hash part, or -1.
 *
 * The built-ins and the global object have long tables.  The heap remembers where some keys were last found
 * in such a table.  Any number is a safe guess, so nothing needs to keep the guesses right.
 */
DUK__FAST_INLINE duk_int_t duk__search_keys(duk_heap *heap, duk_hstring **keys, duk_int_t count,
                                            duk_hstring *key) {
	duk_uint8_t *guess = NULL;
	duk_int_t entry = count - 1;

	if (count > DUK__SHORT_TABLE) {
		guess = &heap->entry_guesses[DUK_HSTRING_GET_HASH(key) % sizeof(heap->entry_guesses)];
		if (*guess < count && keys[*guess] == key) {
			return *guess;
		}
	}
	do {
		if (keys[entry] == key) {
			if (guess != NULL) {
				*guess = (duk_uint8_t) entry;
			}
			break;
		}
	} while (--entry >= 0);
	return entry;
}

/* Looks in one table.  The entry must have the `required` attributes. */
DUK__FAST_INLINE duk_tval *duk__search_table(duk_hthread *thr, duk_hobject *holder, duk_hstring *key,
                                             duk_small_uint_t required) {
	duk_int_t entry = (duk_int_t) DUK_HOBJECT_GET_ENEXT(holder);
	duk_int_t hash_slot;
	duk_propvalue *values;
	duk_hstring **keys;
	duk_uint8_t *attributes;

	if (entry == 0) {
		return DUK__ABSENT(thr);
	}
	/* The macros for the other two would decompress the table's address again. */
	values = DUK_HOBJECT_E_GET_VALUE_BASE(thr->heap, holder);
	keys = (duk_hstring **) (void *) (values + DUK_HOBJECT_GET_ESIZE(holder));
	attributes = (duk_uint8_t *) (keys + DUK_HOBJECT_GET_ESIZE(holder));
	DUK_ASSERT(attributes == DUK_HOBJECT_E_GET_FLAGS_BASE(thr->heap, holder));
	if (DUK_HOBJECT_GET_HSIZE(holder) == 0) {
		entry = duk__search_keys(thr->heap, keys, entry, key);
	} else if (!duk_hobject_find_entry(thr->heap, holder, key, &entry, &hash_slot)) {
		entry = -1;
	}
	if (entry < 0) {
		return DUK__ABSENT(thr);
	}
	if ((attributes[entry] & (DUK_PROPDESC_FLAG_ACCESSOR | required)) != required ||
	    DUK_TVAL_IS_UNUSED(&values[entry].v)) {
		return NULL;
	}
	return &values[entry].v;
}

/* The same as a call, for the places that are less busy. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__find_in_table(duk_hthread *thr, duk_hobject *holder, duk_hstring *key,
                                                    duk_small_uint_t required) {
	return duk__search_table(thr, holder, key, required);
}

/* The value of an own or inherited property that has the `required` attributes, or DUK__ABSENT. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__fast_find(duk_hthread *thr, duk_hobject *object, duk_hstring *key,
                                                duk_small_uint_t required) {
	duk_small_int_t left = DUK__FAST_CHAIN_LENGTH;

	do {
		duk_hobject *holder = object;
		duk_tval *value;

		if (!duk__is_ordinary(object)) {
			if (duk__is_special(thr, object, key)) {
				return NULL;
			}
			holder = object = DUK__FLASH_STATE(thr->heap, object);
			if (!DUK__FLASH_HOLDS(object) && DUK__FLASH_MAY_BACK(object)) {
				value = duk__find_in_table(thr, object, key, required);
				if (value != DUK__ABSENT(thr)) {
					return value;
				}
				holder = duk__flash_base(thr->heap, object);
				holder = holder != NULL ? holder : object;
			}
		}
		value = duk__search_table(thr, holder, key, required);
		if (value != DUK__ABSENT(thr)) {
			return value;
		}
		object = DUK__PROTOTYPE_FIELD(thr->heap, object);
		if (object == NULL) {
			return value;
		}
	} while (--left != 0);
	return NULL;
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

/* As duk__fast_get(), for all but the names of ordinary objects. */
DUK_LOCAL DUK_NOINLINE duk_tval *duk__get_other(duk_hthread *thr, duk_tval *base, duk_tval *key,
                                                duk_tval *spare) {
	duk_hobject *object;

	if (DUK_TVAL_IS_OBJECT(base)) {
		object = DUK_TVAL_GET_OBJECT(base);
		if (duk__is_unsigned(key)) {
			return DUK_HOBJECT_IS_BUFOBJ(object)
			           ? duk__read_typed(thr->heap, object, duk__low_word(key), spare)
			           : duk__find_item(thr->heap, DUK__FLASH_STATE(thr->heap, object), duk__low_word(key));
		}
		if (!DUK_TVAL_IS_STRING(key)) {
			return NULL;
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
	return duk__fast_find(thr, object, DUK_TVAL_GET_STRING(key), 0);
}

DUK__FAST_INLINE duk_bool_t duk__is_ordinary_name(duk_tval *base, duk_tval *key) {
	return DUK_TVAL_IS_STRING(key) && DUK_TVAL_IS_OBJECT(base) && duk__is_ordinary(DUK_TVAL_GET_OBJECT(base));
}

/* The value of `base[key]`, or DUK__ABSENT.  A number that is not stored as a value is put in `spare`. */
DUK__FAST_INLINE duk_tval *duk__fast_get(duk_hthread *thr, duk_tval *base, duk_tval *key, duk_tval *spare) {
	return duk__is_ordinary_name(base, key)
	           ? duk__fast_find(thr, DUK_TVAL_GET_OBJECT(base), DUK_TVAL_GET_STRING(key), 0)
	           : duk__get_other(thr, base, key, spare);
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
