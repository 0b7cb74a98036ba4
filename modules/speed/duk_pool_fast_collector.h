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

/* A visitor also takes NULL, and what is in flash. */
typedef void (*duk__visitor)(duk_heap *heap, duk_heaphdr *header);
#define DUK__VISIT(pointer) visit(heap, (duk_heaphdr *) (pointer))

DUK_LOCAL DUK_NOINLINE void duk__visit_values(duk_heap *heap, duk_tval *values, duk_size_t count,
                                              duk__visitor visit) {
	while (count-- > 0) {
		if (DUK_TVAL_IS_HEAP_ALLOCATED(values + count)) {
			visit(heap, DUK_TVAL_GET_HEAPHDR(values + count));
		}
	}
}

DUK__FAST_INLINE void duk__visit_function(duk_heap *heap, duk_hcompfunc *function, duk__visitor visit) {
	DUK__VISIT(DUK_HCOMPFUNC_GET_LEXENV(heap, function));
	DUK__VISIT(DUK_HCOMPFUNC_GET_VARENV(heap, function));
	/* Code in flash refers only to flash.  A function that is being compiled has no code yet. */
	if (function->flash_base == 0 && DUK_HCOMPFUNC_GET_DATA(heap, function) != NULL) {
		duk_hobject **inner = DUK_HCOMPFUNC_GET_FUNCS_BASE(heap, function);

		duk__visit_values(heap, DUK_HCOMPFUNC_GET_CONSTS_BASE(heap, function),
		                  DUK_HCOMPFUNC_GET_CONSTS_COUNT(heap, function), visit);
		for (; inner < DUK_HCOMPFUNC_GET_FUNCS_END(heap, function); inner++) {
			DUK__VISIT(*inner);
		}
		/* This comes last, since releasing it may free it. */
		DUK__VISIT(DUK_HCOMPFUNC_GET_DATA(heap, function));
	}
}

DUK__FAST_INLINE void duk__visit_thread(duk_heap *heap, duk_hthread *thread, duk__visitor visit) {
	duk__visit_values(heap, thread->valstack, (duk_size_t) (thread->valstack_top - thread->valstack), visit);
	for (duk_activation *call = thread->callstack_curr; call != NULL; call = call->parent) {
		DUK__VISIT(call->func);
		DUK__VISIT(call->var_env);
		DUK__VISIT(call->lex_env);
	}
	DUK__VISIT(thread->resumer);
	for (duk_small_uint_t i = 0; i < DUK__OWN_BUILTINS; i++) {
		DUK__VISIT(thread->builtins[i]);
	}
}

/* Visits the fields that follow those of a duk_hobject. */
DUK__FAST_INLINE void duk__visit_fields(duk_heap *heap, duk_hobject *object, duk__visitor visit) {
	if (DUK_HOBJECT_IS_COMPFUNC(object)) {
		duk__visit_function(heap, (duk_hcompfunc *) object, visit);
	} else if (DUK_HOBJECT_IS_DECENV(object)) {
		DUK__VISIT(((duk_hdecenv *) object)->thread);
		DUK__VISIT(((duk_hdecenv *) object)->varmap);
	} else if (DUK_HOBJECT_IS_OBJENV(object)) {
		DUK__VISIT(((duk_hobjenv *) object)->target);
#if defined(DUK_USE_BUFFEROBJECT_SUPPORT)
	} else if (DUK_HOBJECT_IS_BUFOBJ(object)) {
		DUK__VISIT(((duk_hbufobj *) object)->buf);
		DUK__VISIT(((duk_hbufobj *) object)->buf_prop);
#endif
#if defined(DUK_USE_ES6_PROXY)
	} else if (DUK_HOBJECT_IS_PROXY(object)) {
		DUK__VISIT(((duk_hproxy *) object)->target);
		DUK__VISIT(((duk_hproxy *) object)->handler);
#endif
	} else if (DUK_HOBJECT_IS_BOUNDFUNC(object)) {
		duk_hboundfunc *bound = (duk_hboundfunc *) (void *) object;

		duk__visit_values(heap, &bound->target, 1, visit);
		duk__visit_values(heap, &bound->this_binding, 1, visit);
		duk__visit_values(heap, bound->args, (duk_size_t) bound->nargs, visit);
	} else if (DUK_HOBJECT_IS_THREAD(object)) {
		duk__visit_thread(heap, (duk_hthread *) object, visit);
	}
}

/* Visits all that an object refers to.  Duktape has one such function to mark, and another to release. */
DUK_LOCAL DUK_NOINLINE void duk__visit_references(duk_heap *heap, duk_hobject *object, duk__visitor visit) {
	duk_tval *values = DUK__VALUES_OF(heap, object);
	duk_uint32_t count = DUK_HOBJECT_GET_ENEXT(object);
	duk_hobject *prototype = DUK__PROTOTYPE_FIELD(heap, object);

	if (!DUK__HAS_SHAPE(object) && values != NULL) {
		duk_hstring **keys = (duk_hstring **) (void *) (values + DUK__SIZE_FIELD(object));

		while (count-- > 0) {
			duk_propvalue *entry = (duk_propvalue *) (void *) (values + count);

			if (keys[count] == NULL) {
				continue;
			}
			DUK__VISIT(keys[count]);
			if (!DUK__HAS_ATTRIBUTES(keys, DUK__SIZE_FIELD(object), count, 0)) {
				DUK__VISIT(entry->a.get);
				DUK__VISIT(entry->a.set);
			} else if (DUK_TVAL_IS_HEAP_ALLOCATED(&entry->v)) {
				visit(heap, DUK_TVAL_GET_HEAPHDR(&entry->v));
			}
		}
		values = DUK__ITEMS_AFTER(values, DUK__SIZE_FIELD(object));
		count = DUK_HOBJECT_GET_ASIZE(object);
	}
	if (count != 0) {
		duk__visit_values(heap, values, count, visit);
	}
	if (prototype != NULL && !DUK__FLASH_HOLDS(prototype)) {
		DUK__VISIT(prototype);
	}
	if (!DUK_HOBJECT_HAS_FASTREFS(object)) {
		duk__visit_fields(heap, object, visit);
	}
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
		duk__visit_references(heap, (duk_hobject *) header, duk__mark_heaphdr);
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
	duk__visit_references(heap, object, duk__release_header);
	return 1;
}

/* Takes the unused room out of a table that has no hash part. */
DUK_LOCAL DUK_NOINLINE void duk__shrink_table(duk_heap *heap, duk_hobject *object) {
	duk_tval *values = DUK__VALUES_OF(heap, object);
	duk_hstring **keys = (duk_hstring **) (void *) (values + DUK__SIZE_FIELD(object));
	duk_uint8_t *attributes = (duk_uint8_t *) (keys + DUK__SIZE_FIELD(object));
	duk_tval *items = DUK__ITEMS_AFTER(values, DUK__SIZE_FIELD(object));
	duk_uint32_t item_count = DUK_HOBJECT_GET_ASIZE(object);
	duk_uint32_t count = 0;
	duk_uint32_t entry;
	duk_size_t size;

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
	duk_memmove(values + count, keys, count * sizeof(duk_hstring *));
	duk_memmove((duk_hstring **) (void *) (values + count) + count, attributes, count);
	duk_memmove(DUK__ITEMS_AFTER(values, count), items, item_count * sizeof(duk_tval));
	size = DUK_HOBJECT_P_COMPUTE_SIZE(count, item_count, 0);
	if (size == 0) {
		DUK_FREE(heap, values);
		DUK_HOBJECT_SET_PROPS(heap, object, NULL);
	} else if ((values = (duk_tval *) DUK_REALLOC(heap, values, size)) != NULL) {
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
