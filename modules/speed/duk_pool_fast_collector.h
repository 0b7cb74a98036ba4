/* Marks, releases and compacts objects for the garbage collector, in a few words of C stack.
 *
 * Duktape marks by recursion.  Here an object that is found waits on a list, which is linked through the
 * field that otherwise points to the previous object in the heap.  The sweep sets that field again.
 */

DUK__FAST_INLINE duk_bool_t duk__mark_later(duk_heap *heap, duk_heaphdr *header) {
	if (DUK_HEAPHDR_IS_OBJECT(header)) {
		DUK_HEAPHDR_SET_PREV(heap, header, heap->waiting_for_mark);
		heap->waiting_for_mark = header;
	}
	return 1;
}

DUK__FAST_INLINE duk_bool_t duk__is_closure_of_flash(duk_hobject *object) {
	return DUK_HOBJECT_IS_COMPFUNC(object) && ((duk_hcompfunc *) object)->flash_base != 0;
}

typedef void (*duk__visitor)(duk_heap *heap, duk_heaphdr *header);

/* Visits all that an object refers to in the heap.  Returns false, and does nothing, for the rarer kinds. */
DUK_LOCAL DUK_NOINLINE duk_bool_t duk__visit_references(duk_heap *heap, duk_hobject *object,
                                                        duk__visitor visit) {
	duk_tval *values = DUK__VALUES_OF(heap, object);
	duk_uint32_t count = DUK_HOBJECT_GET_ENEXT(object);
	duk_hobject *prototype;

	if (!DUK_HOBJECT_HAS_FASTREFS(object) && !duk__is_closure_of_flash(object)) {
		return 0;
	}
	if (!DUK__HAS_SHAPE(object) && values != NULL) {
		duk_hstring **keys = (duk_hstring **) (void *) (values + DUK__SIZE_FIELD(object));

		while (count-- > 0) {
			duk_propvalue *entry = (duk_propvalue *) (void *) (values + count);

			if (keys[count] == NULL) {
				continue;
			}
			visit(heap, (duk_heaphdr *) keys[count]);
			if (!DUK__HAS_ATTRIBUTES(keys, DUK__SIZE_FIELD(object), count, 0)) {
				visit(heap, (duk_heaphdr *) entry->a.get);
				visit(heap, (duk_heaphdr *) entry->a.set);
			} else if (DUK_TVAL_IS_HEAP_ALLOCATED(&entry->v)) {
				visit(heap, DUK_TVAL_GET_HEAPHDR(&entry->v));
			}
		}
		values = DUK__ITEMS_AFTER(values, DUK__SIZE_FIELD(object));
		count = DUK_HOBJECT_GET_ASIZE(object);
	}
	while (count-- > 0) {
		if (DUK_TVAL_IS_HEAP_ALLOCATED(values + count)) {
			visit(heap, DUK_TVAL_GET_HEAPHDR(values + count));
		}
	}
	prototype = DUK__PROTOTYPE_FIELD(heap, object);
	if (prototype != NULL && !DUK__FLASH_HOLDS(prototype)) {
		visit(heap, &prototype->hdr);
	}
	if (DUK_HOBJECT_IS_COMPFUNC(object)) {
		visit(heap, (duk_heaphdr *) DUK_HCOMPFUNC_GET_LEXENV(heap, (duk_hcompfunc *) object));
		visit(heap, (duk_heaphdr *) DUK_HCOMPFUNC_GET_VARENV(heap, (duk_hcompfunc *) object));
	}
	return 1;
}

DUK_LOCAL void duk__link_backwards(duk_heap *heap, duk_heaphdr *header) {
	duk_heaphdr *previous = NULL;

	DUK_UNREF(heap);
	for (; header != NULL; previous = header, header = DUK_HEAPHDR_GET_NEXT(heap, header)) {
		DUK_HEAPHDR_SET_PREV(heap, header, previous);
	}
}

DUK_LOCAL DUK_NOINLINE void duk__mark_waiting(duk_heap *heap) {
	duk_heaphdr *header;

	while ((header = heap->waiting_for_mark) != NULL) {
		heap->waiting_for_mark = DUK_HEAPHDR_GET_PREV(heap, header);
		if (!duk__visit_references(heap, (duk_hobject *) header, duk__mark_heaphdr)) {
			duk__mark_hobject(heap, (duk_hobject *) header);
		}
	}
#if defined(DUK_USE_FINALIZER_SUPPORT)
	/* The sweep does not pass over this list. */
	duk__link_backwards(heap, heap->finalize_list);
#endif
#if defined(DUK_USE_ASSERTIONS)
	/* Its assertions look at links that it has not set yet. */
	duk__link_backwards(heap, heap->heap_allocated);
#endif
}

DUK__FAST_INLINE duk_bool_t duk__release_references(duk_heap *heap, duk_hobject *object) {
	return duk__visit_references(heap, object, duk__release_header);
}

/* Takes the unused room out of a table that has no hash part. */
DUK_LOCAL DUK_NOINLINE void duk__shrink_table(duk_heap *heap, duk_hobject *object) {
	duk_tval *values = DUK__VALUES_OF(heap, object);
	duk_hstring **keys = DUK_HOBJECT_E_GET_KEY_BASE(heap, object);
	duk_uint8_t *attributes = DUK_HOBJECT_E_GET_FLAGS_BASE(heap, object);
	duk_tval *items = DUK_HOBJECT_A_GET_BASE(heap, object);
	duk_uint32_t item_count = DUK_HOBJECT_GET_ASIZE(object);
	duk_uint32_t count = 0;
	duk_uint32_t entry;

	for (entry = 0; entry < DUK_HOBJECT_GET_ENEXT(object); entry++) {
		if (keys[entry] != NULL) {
			values[count] = values[entry];
			keys[count] = keys[entry];
			attributes[count++] = attributes[entry];
		}
	}
	while (item_count > 0 && DUK_TVAL_IS_UNUSED(items + item_count - 1)) {
		item_count--;
	}
	if (count == DUK__SIZE_FIELD(object) && item_count == DUK_HOBJECT_GET_ASIZE(object)) {
		return;
	}
	DUK_HOBJECT_SET_ESIZE(object, count);
	DUK_HOBJECT_SET_ENEXT(object, count);
	DUK_HOBJECT_SET_ASIZE(object, item_count);
	duk_memmove(DUK_HOBJECT_E_GET_KEY_BASE(heap, object), keys, count * sizeof(duk_hstring *));
	duk_memmove(DUK_HOBJECT_E_GET_FLAGS_BASE(heap, object), attributes, count);
	duk_memmove(DUK_HOBJECT_A_GET_BASE(heap, object), items, item_count * sizeof(duk_tval));
	if (count + item_count == 0) {
		DUK_FREE(heap, values);
		DUK_HOBJECT_SET_PROPS(heap, object, NULL);
	} else if ((values = (duk_tval *) DUK_REALLOC(heap, values, DUK_HOBJECT_P_ALLOC_SIZE(object))) != NULL) {
		DUK_HOBJECT_SET_PROPS(heap, object, (duk_uint8_t *) values);
	}
}

/* Duktape compacts by making a new table, which may throw, and which needs memory when there is none. */
DUK__FAST_INLINE duk_bool_t duk__compact_in_place(duk_heap *heap, duk_hobject *object) {
	if (DUK_HOBJECT_GET_HSIZE(object) != 0) {
		return 0;
	}
	if (!DUK__HAS_SHAPE(object) && DUK__VALUES_OF(heap, object) != NULL) {
		duk__shrink_table(heap, object);
	}
	return 1;
}
