/* Copy on write for the objects in flash.  This goes at the end of duktape.c.
 *
 * An object in flash keeps its address, which is its identity.  Its first change makes a copy in the heap,
 * and from then on the copy is its state.  A heap's copies form a tree, in which successive bits of the
 * original's address choose the way.  They live as long as the heap.
 *
 * A copy starts partial: its table has only the properties that were added or changed, and the others show
 * through from its base, the original.  A closure is partial in the same way, with its template as the base.
 * Both become whole when one of the base's properties is deleted, or when all must change.
 *
 * Flash refers only to flash, so nothing that is taken from it needs counting.  A function that runs out of
 * memory throws, and leaves the object with the properties that it had.
 */

DUK_LOCAL DUK_ALWAYS_INLINE duk__flash_copy **duk__flash_place_of_copy(duk_heap *heap,
                                                                       const duk_hobject *original) {
	duk__flash_copy **place = &heap->flash_copies;
	duk_uintptr_t way = (duk_uintptr_t) original >> 2;

	while (*place != NULL && (*place)->original != original) {
		place = &(*place)->children[way & 1];
		way >>= 1;
	}
	return place;
}

DUK_LOCAL duk_hobject *duk__flash_state(duk_heap *heap, duk_hobject *object) {
	duk__flash_copy *copy = *duk__flash_place_of_copy(heap, object);

	return copy != NULL ? &copy->as.object : object;
}

/* The object that scripts know a state as. */
DUK_LOCAL duk_hobject *duk__flash_identity(duk_heap *heap, duk_hobject *object) {
	duk_hobject *original;

	if (DUK_HOBJECT_IS_COMPFUNC(object) || !DUK_HEAPHDR_CHECK_FLAG_BITS(&object->hdr, DUK__FLASH_FLAG_COPY)) {
		return object;
	}
	original = ((duk__flash_copy *) (void *) object)->original;
	return duk__flash_state(heap, original) == object ? original : object;
}

DUK_LOCAL void duk__flash_mark_copies(duk_heap *heap, duk__flash_copy *copy) {
	for (; copy != NULL; copy = copy->children[1]) {
		duk__mark_heaphdr(heap, &copy->as.object.hdr);
		duk__flash_mark_copies(heap, copy->children[0]);
	}
}

/* NULL unless the state is partial. */
DUK_LOCAL duk_hobject *duk__flash_base(duk_heap *heap, duk_hobject *state) {
	DUK_UNREF(heap);
	if (DUK_HOBJECT_IS_COMPFUNC(state)) {
#if defined(DUK_USE_HEAPPTR16)
		return (duk_hobject *) DUK_USE_HEAPPTR_DEC16(heap->heap_udata, ((duk_hcompfunc *) state)->flash_base);
#else
		return ((duk_hcompfunc *) state)->flash_base;
#endif
	}
	if (DUK_HEAPHDR_CHECK_FLAG_BITS(&state->hdr, DUK__FLASH_FLAG_PARTIAL)) {
		return ((duk__flash_copy *) (void *) state)->original;
	}
	return NULL;
}

/* The object whose table has the key.  If none has, the object's state, and `entry` is negative. */
DUK_LOCAL duk_hobject *duk__flash_find_entry(duk_heap *heap, duk_hobject *object, duk_hstring *key,
                                             duk_int_t *entry, duk_int_t *hash_slot) {
	duk_hobject *state = DUK__FLASH_STATE(heap, object);
	duk_hobject *base;

	*entry = -1;
	if ((DUK_HOBJECT_GET_ENEXT(state) != 0 && duk_hobject_find_entry(heap, state, key, entry, hash_slot)) ||
	    DUK__FLASH_HOLDS(state)) {
		return state;
	}
	base = duk__flash_base(heap, state);
	return base != NULL && duk_hobject_find_entry(heap, base, key, entry, hash_slot) ? base : state;
}

/* Gives the properties in the order of their making, and false after the last.  A deleted one has a NULL key,
 * and one that changed comes a second time.
 */
DUK_LOCAL duk_bool_t duk__flash_list_entry(duk_heap *heap, duk_hobject *state, duk_uint_fast32_t index,
                                           duk_hstring **key, duk_small_uint_t *attributes) {
	duk_hobject *base = duk__flash_base(heap, state);
	duk_uint_fast32_t in_base = base != NULL ? DUK_HOBJECT_GET_ENEXT(base) : 0;
	duk_int_t entry = (duk_int_t) (index - in_base);
	duk_int_t hash_slot;

	if (index >= in_base + DUK_HOBJECT_GET_ENEXT(state)) {
		return 0;
	}
	if (index < in_base) {
		state =
			duk__flash_find_entry(heap, state, DUK_HOBJECT_E_GET_KEY(heap, base, index), &entry, &hash_slot);
	}
	*key = DUK_HOBJECT_E_GET_KEY(heap, state, entry);
	*attributes = DUK_HOBJECT_E_GET_FLAGS(heap, state, entry);
	return 1;
}

/* Nothing refers to the result yet.  An object's items are in its table, so with items it is whole at once.
 */
DUK_LOCAL duk__flash_copy *duk__flash_new_copy(duk_hthread *thr, duk_hobject *original) {
	const duk_uint32_t kept_flags = DUK_HOBJECT_FLAG_EXTENSIBLE | DUK_HOBJECT_FLAG_ARRAY_PART |
	                                DUK_HOBJECT_FLAG_HAVE_FINALIZER | DUK_HOBJECT_FLAG_EXOTIC_ARRAY |
	                                DUK_HOBJECT_FLAG_EXOTIC_STRINGOBJ | DUK_HOBJECT_FLAG_EXOTIC_ARGUMENTS;
	duk_heap *heap = thr->heap;
	duk_bool_t is_array = DUK_HOBJECT_IS_ARRAY(original);
	duk_bool_t has_items =
		DUK_HOBJECT_GET_ASIZE(original) != 0 || (is_array && !DUK_HOBJECT_HAS_ARRAY_PART(original));
	duk_size_t table_size = has_items ? DUK_HOBJECT_P_ALLOC_SIZE(original) : 0;
	duk__flash_copy *copy;
	duk_hobject *object;
	void *table;

	/* A finalizer could change the original meanwhile. */
	heap->pf_prevent_count++;
	copy = (duk__flash_copy *) DUK_ALLOC_ZEROED(heap, sizeof(*copy));
	table = copy != NULL && table_size != 0 ? DUK_ALLOC(heap, table_size) : NULL;
	heap->pf_prevent_count--;
	if (copy == NULL || (table == NULL && table_size != 0)) {
		DUK_FREE(heap, copy);
		DUK_ERROR_ALLOC_FAILED(thr);
		DUK_WO_NORETURN(return NULL;);
	}
	object = &copy->as.object;
	duk_memcpy(object, original,
	           is_array                           ? sizeof(duk_harray)
	           : DUK_HOBJECT_IS_NATFUNC(original) ? sizeof(duk_hnatfunc)
	                                              : sizeof(duk_hobject));
	duk_memcpy_unsafe(table, DUK_HOBJECT_GET_PROPS(heap, original), table_size);
	DUK_HOBJECT_SET_PROPS(heap, object, table);
	object->hdr.h_flags = (object->hdr.h_flags & kept_flags) | DUK_HTYPE_OBJECT | DUK_HOBJECT_FLAG_FASTREFS |
	                      DUK__FLASH_FLAG_COPY;
	/* The collector would look for the fields of a scope. */
	DUK_HOBJECT_SET_CLASS_NUMBER(object, DUK_HOBJECT_IS_ENV(original)
	                                         ? DUK_HOBJECT_CLASS_OBJECT
	                                         : DUK_HOBJECT_GET_CLASS_NUMBER(original));
	if (!has_items) {
		DUK_HEAPHDR_SET_FLAG_BITS(&object->hdr, DUK__FLASH_FLAG_PARTIAL);
		DUK_HOBJECT_SET_ESIZE(object, 0);
		DUK_HOBJECT_SET_ENEXT(object, 0);
	}
	for (duk_uint_fast32_t i = 0; i < DUK_HOBJECT_GET_ENEXT(object); i++) {
		DUK__FLASH_ON_CHANGE(heap, DUK_HOBJECT_E_GET_KEY(heap, object, i));
	}
	copy->original = original;
#if defined(DUK_USE_REFERENCE_COUNTING)
	DUK_HEAPHDR_SET_REFCOUNT(&object->hdr, 0);
#endif
	DUK_HEAP_INSERT_INTO_HEAP_ALLOCATED(heap, &object->hdr);
	return copy;
}

DUK_LOCAL void duk__flash_copy_entry(duk_heap *heap, duk_hobject *to, duk_int_t to_entry, duk_hobject *from,
                                     duk_int_t entry) {
	DUK_UNREF(heap);
	DUK_HOBJECT_E_SET_KEY(heap, to, to_entry, DUK_HOBJECT_E_GET_KEY(heap, from, entry));
	DUK_HOBJECT_E_SET_VALUE(heap, to, to_entry, DUK_HOBJECT_E_GET_VALUE(heap, from, entry));
	DUK_HOBJECT_E_SET_FLAGS(heap, to, to_entry, DUK_HOBJECT_E_GET_FLAGS(heap, from, entry));
}

/* The object's state, in the heap.  If `key` is not NULL and the object has that property, it is there too.
 */
DUK_LOCAL duk_hobject *duk__flash_writable(duk_hthread *thr, duk_hobject *object, duk_hstring *key) {
	duk_heap *heap = thr->heap;
	duk_hobject *holder;
	duk_int_t entry;
	duk_int_t hash_slot;

	DUK__FLASH_BEFORE_CHANGE(thr, object);
	if (DUK__FLASH_HOLDS(object)) {
		duk__flash_copy **place = duk__flash_place_of_copy(heap, object);
		if (*place == NULL) {
			*place = duk__flash_new_copy(thr, object);
			DUK_HOBJECT_INCREF(thr, &(*place)->as.object);
		}
		object = &(*place)->as.object;
	}
	holder = key != NULL ? duk__flash_find_entry(heap, object, key, &entry, &hash_slot) : object;
	if (holder != object) {
		DUK__FLASH_ON_CHANGE(heap, key);
		duk__flash_copy_entry(heap, object, duk__hobject_alloc_entry_checked(thr, object, key), holder,
		                      entry);
	}
	return object;
}

/* The object's state, in the heap and whole.  It stays partial if `key` is neither NULL nor one of the
 * base's.
 */
DUK_LOCAL duk_hobject *duk__flash_whole(duk_hthread *thr, duk_hobject *object, duk_hstring *key) {
	duk_heap *heap = thr->heap;
	duk_hobject *state = duk__flash_writable(thr, object, NULL);
	duk_hobject *base = duk__flash_base(heap, state);
	duk_int_t in_base;
	duk_int_t end;
	duk_int_t entry;
	duk_int_t hash_slot;
	duk_int_t i;

	if (base == NULL || (key != NULL && !duk_hobject_find_entry(heap, base, key, &entry, &hash_slot))) {
		return state;
	}
	in_base = (duk_int_t) DUK_HOBJECT_GET_ENEXT(base);
	duk_hobject_resize_entrypart(thr, state, DUK_HOBJECT_GET_ENEXT(state) + DUK_HOBJECT_GET_ENEXT(base));
	end = in_base + (duk_int_t) DUK_HOBJECT_GET_ENEXT(state);

	/* The base's entries go first, and a changed one takes the place of the old. */
	for (i = end - 1; i >= 0; i--) {
		duk__flash_copy_entry(heap, state, i, i < in_base ? base : state, i < in_base ? i : i - in_base);
	}
	for (i = 0; i < in_base; i++) {
		DUK__FLASH_ON_CHANGE(heap, DUK_HOBJECT_E_GET_KEY(heap, base, i));
	}
	for (i = in_base; i < end; i++) {
		if (duk_hobject_find_entry(heap, base, DUK_HOBJECT_E_GET_KEY(heap, state, i), &entry, &hash_slot)) {
			duk__flash_copy_entry(heap, state, entry, state, i);
			DUK_HOBJECT_E_SET_KEY(heap, state, i, NULL);
		}
	}
	DUK_HOBJECT_SET_ENEXT(state, (duk_uint32_t) end);
	/* The hash part is optional, and comes back when the table next grows. */
	DUK_HOBJECT_SET_HSIZE(state, 0);
	if (DUK_HOBJECT_IS_COMPFUNC(state)) {
		((duk_hcompfunc *) state)->flash_base = 0;
	} else {
		DUK_HEAPHDR_CLEAR_FLAG_BITS(&state->hdr, DUK__FLASH_FLAG_PARTIAL);
	}
	return state;
}
