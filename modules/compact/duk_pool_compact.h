/* Knows every block that the engine and the runtime own, and every pointer to one.  This goes at the end of
 * duktape.c, in a folder of `build --compact`.
 *
 * The heap is walked twice: to say which blocks may move, and to correct the pointers.  The blocks move only
 * afterwards, so a corrected pointer must not be followed.  Each field is corrected once, by its owner.
 *
 * These stay where they are: the heap's struct and the threads, since C code holds them as contexts; pinned
 * buffers; and the blocks that the walk does not find, such as those from duk_alloc().
 */

/* Closures share their constants, which the first of them corrects. */
#define DUK__HAS_OLD_CONSTANTS DUK_HEAPHDR_USER_FLAG(2)
/* A buffer counts its pins in six more flags.  A count that fills them never goes down again. */
#define DUK__ONE_PIN DUK_HEAPHDR_USER_FLAG(3)
#define DUK__ALL_PINS (DUK_HEAPHDR_USER_FLAG(9) - DUK__ONE_PIN)

typedef struct {
	duk__compaction work;
	duk_heap *heap;
	duk_bool_t is_correcting;
	duk_bool_t has_call_from_c;
} duk__walk;

/*
 *  Fields.  Each function returns the address that the field had.
 */

/* `field` is a pointer of any type, to any byte of a block or to outside the heap. */
DUK_LOCAL DUK_NOINLINE void *duk__correct(duk__walk *walk, void *field) {
	char *address;

	DUK__POOL_LIBC(memcpy)(&address, field, sizeof(address));
	if (walk->is_correcting && address != NULL) {
		char *moved = address - duk__compact_distance(&walk->work, address);
		DUK__POOL_LIBC(memcpy)(field, &moved, sizeof(moved));
	}
	return address;
}

DUK_LOCAL DUK_NOINLINE void *duk__allow(duk__walk *walk, void *block) {
	if (!walk->is_correcting) {
		duk__compact_allow(&walk->work, block);
	}
	return block;
}

/* For the one field that owns a block. */
DUK_LOCAL DUK_NOINLINE void *duk__own(duk__walk *walk, void *field) {
	return duk__allow(walk, duk__correct(walk, field));
}

#if defined(DUK_USE_HEAPPTR16)
DUK_LOCAL DUK_NOINLINE void *duk__correct_code(duk__walk *walk, duk_uint16_t *field) {
	if (*field == 0 || *field >= DUK__POOL_ROM_FIRST) {
		return NULL;
	}
	char *address = (char *) (DUK__POOL_BASE + ((duk_uintptr_t) *field << 2));
	if (walk->is_correcting) {
		*field = (duk_uint16_t) (*field - (duk__compact_distance(&walk->work, address) >> 2));
	}
	return address;
}

/* For a field that has another name when pointers are compressed.  One to flash may give NULL. */
#define DUK__CORRECT_EITHER(walk, full, compressed) duk__correct_code(walk, &(compressed))
#else
#define DUK__CORRECT_EITHER(walk, full, compressed) duk__correct(walk, (void *) &(full))
#endif

/* It keeps a value's spare bits. */
DUK_LOCAL DUK_NOINLINE void duk__correct_values(duk__walk *walk, duk_tval *value, duk_size_t count) {
	for (; count > 0; count--, value++) {
		if (DUK_TVAL_IS_HEAP_ALLOCATED(value)) {
#if defined(DUK_USE_PACKED_TVAL)
			(void) duk__correct(walk, (void *) &value->vp[DUK_DBL_IDX_VP1]);
#else
			(void) duk__correct(walk, (void *) &value->v.heaphdr);
#endif
		}
	}
}

/*
 *  Objects
 */

/* The table's own field must still be as it was. */
DUK_LOCAL void duk__correct_properties(duk__walk *walk, duk_hobject *object, duk_tval *values) {
	duk_heap *heap = walk->heap;
	duk_uint_fast32_t count = DUK_HOBJECT_GET_ENEXT(object);

	DUK_UNREF(heap);
#if defined(DUK__FAST_EXECUTOR)
	if (DUK__HAS_SHAPE(object)) {
		duk__correct_values(walk, values, count);
		return;
	}
#endif
	DUK_UNREF(values);
	if (count != 0) {
		duk_hstring **keys = DUK_HOBJECT_E_GET_KEY_BASE(heap, object);
		duk_uint8_t *attributes = DUK_HOBJECT_E_GET_FLAGS_BASE(heap, object);
		duk_propvalue *entries = DUK_HOBJECT_E_GET_VALUE_BASE(heap, object);

		while (count-- > 0) {
			if (duk__correct(walk, (void *) &keys[count]) == NULL) {
				continue;
			}
			if (attributes[count] & DUK_PROPDESC_FLAG_ACCESSOR) {
				(void) duk__correct(walk, (void *) &entries[count].a.get);
				(void) duk__correct(walk, (void *) &entries[count].a.set);
			} else {
				duk__correct_values(walk, &entries[count].v, 1);
			}
		}
	}
	duk__correct_values(walk, DUK_HOBJECT_A_GET_BASE(heap, object), DUK_HOBJECT_GET_ASIZE(object));
}

/* A function that was compiled on the device has a buffer with its constants, inner functions and code. */
DUK_LOCAL void duk__walk_function(duk__walk *walk, duk_hcompfunc *function) {
	duk_heaphdr *data = (duk_heaphdr *) DUK__CORRECT_EITHER(walk, function->data, function->data16);

	(void) DUK__CORRECT_EITHER(walk, function->lex_env, function->lex_env16);
	(void) DUK__CORRECT_EITHER(walk, function->var_env, function->var_env16);
	if (data == NULL || DUK_HEAPHDR_HAS_READONLY(data)) {
		return;
	}
	duk_tval *constants = (duk_tval *) (void *) DUK_HBUFFER_FIXED_GET_DATA_PTR(walk->heap, data);
	duk_hobject **inner = (duk_hobject **) DUK__CORRECT_EITHER(walk, function->funcs, function->funcs16);
	duk_hobject **end = (duk_hobject **) DUK__CORRECT_EITHER(walk, function->bytecode, function->bytecode16);

	if (!walk->is_correcting) {
		DUK_HEAPHDR_SET_FLAG_BITS(data, DUK__HAS_OLD_CONSTANTS);
	} else if (DUK_HEAPHDR_CHECK_FLAG_BITS(data, DUK__HAS_OLD_CONSTANTS)) {
		DUK_HEAPHDR_CLEAR_FLAG_BITS(data, DUK__HAS_OLD_CONSTANTS);
		duk__correct_values(walk, constants, (duk_size_t) ((duk_tval *) (void *) inner - constants));
		for (; inner < end; inner++) {
			(void) duk__correct(walk, (void *) inner);
		}
	}
}

DUK_LOCAL void duk__walk_catchers(duk__walk *walk, duk_catcher **link) {
	for (duk_catcher *each; (each = (duk_catcher *) duk__own(walk, (void *) link)) != NULL;
	     link = &each->parent) {
		(void) duk__correct(walk, (void *) &each->h_varname);
		(void) duk__correct(walk, (void *) &each->pc_base);
	}
}

/* Only a coroutine that has yielded has calls under way. */
DUK_LOCAL void duk__walk_calls(duk__walk *walk, duk_activation **link) {
	for (duk_activation *call; (call = (duk_activation *) duk__own(walk, (void *) link)) != NULL;
	     link = &call->parent) {
		duk__correct_values(walk, &call->tv_func, 1);
		(void) duk__correct(walk, (void *) &call->func);
		(void) duk__correct(walk, (void *) &call->var_env);
		(void) duk__correct(walk, (void *) &call->lex_env);
		(void) duk__correct(walk, (void *) &call->curr_pc);
		duk__walk_catchers(walk, &call->cat);
	}
}

DUK_LOCAL void duk__walk_thread(duk__walk *walk, duk_hthread *thread) {
	duk_tval *values = (duk_tval *) duk__own(walk, (void *) &thread->valstack);

	if (thread->callstack_preventcount != 0 && thread->state != DUK_HTHREAD_STATE_YIELDED) {
		walk->has_call_from_c = 1;
	}
	if (walk->is_correcting && values != NULL) {
		duk__correct_values(walk, values, (duk_size_t) (thread->valstack_top - values));
		/* These may point just past the block, where another one may start. */
		thread->valstack_bottom = thread->valstack + (thread->valstack_bottom - values);
		thread->valstack_top = thread->valstack + (thread->valstack_top - values);
		thread->valstack_end = thread->valstack + (thread->valstack_end - values);
		thread->valstack_alloc_end = thread->valstack + (thread->valstack_alloc_end - values);
	}
	duk__walk_calls(walk, &thread->callstack_curr);
	for (duk_size_t i = 0; i < sizeof(thread->builtins) / sizeof(thread->builtins[0]); i++) {
		(void) duk__correct(walk, (void *) &thread->builtins[i]);
	}
}

/* The fields that follow those of a duk_hobject.  Those that point to a thread need no correction. */
DUK_LOCAL void duk__walk_kind(duk__walk *walk, duk_hobject *object) {
	if (DUK_HOBJECT_HAS_FASTREFS(object)) {
		if (DUK_HEAPHDR_CHECK_FLAG_BITS(&object->hdr, DUK__FLASH_FLAG_COPY)) {
			(void) duk__correct(walk, (void *) &((duk__flash_copy *) (void *) object)->children[0]);
			(void) duk__correct(walk, (void *) &((duk__flash_copy *) (void *) object)->children[1]);
		}
	} else if (DUK_HOBJECT_IS_COMPFUNC(object)) {
		duk__walk_function(walk, (duk_hcompfunc *) object);
	} else if (DUK_HOBJECT_IS_DECENV(object)) {
		(void) duk__correct(walk, (void *) &((duk_hdecenv *) object)->varmap);
	} else if (DUK_HOBJECT_IS_OBJENV(object)) {
		(void) duk__correct(walk, (void *) &((duk_hobjenv *) object)->target);
#if defined(DUK_USE_BUFFEROBJECT_SUPPORT)
	} else if (DUK_HOBJECT_IS_BUFOBJ(object)) {
		(void) duk__correct(walk, (void *) &((duk_hbufobj *) object)->buf);
		(void) duk__correct(walk, (void *) &((duk_hbufobj *) object)->buf_prop);
#endif
	} else if (DUK_HOBJECT_IS_BOUNDFUNC(object)) {
		duk_hboundfunc *bound = (duk_hboundfunc *) (void *) object;

		duk__correct_values(walk, &bound->target, 1);
		duk__correct_values(walk, &bound->this_binding, 1);
		duk__correct_values(walk, (duk_tval *) duk__own(walk, (void *) &bound->args),
		                    (duk_size_t) bound->nargs);
#if defined(DUK_USE_ES6_PROXY)
	} else if (DUK_HOBJECT_IS_PROXY(object)) {
		(void) duk__correct(walk, (void *) &((duk_hproxy *) object)->target);
		(void) duk__correct(walk, (void *) &((duk_hproxy *) object)->handler);
#endif
	} else {
		DUK_ASSERT(DUK_HOBJECT_IS_THREAD(object));
		duk__walk_thread(walk, (duk_hthread *) object);
		return;
	}
	(void) duk__allow(walk, object);
}

DUK_LOCAL void duk__walk_object(duk__walk *walk, duk_hobject *object) {
	if (walk->is_correcting) {
		duk_tval *values = (duk_tval *) (void *) DUK_HOBJECT_GET_PROPS(walk->heap, object);

		if (values != NULL) {
			duk__correct_properties(walk, object, values);
		}
		(void) DUK__CORRECT_EITHER(walk, object->prototype, object->prototype16);
	}
	(void) duk__allow(walk, DUK__CORRECT_EITHER(walk, object->props, object->hdr.h_extra16));
	duk__walk_kind(walk, object);
}

/*
 *  The heap
 */

/* An external buffer may point into another block of the heap, and then follows it. */
DUK_LOCAL void duk__walk_buffer(duk__walk *walk, duk_hbuffer *buffer) {
	if (DUK_HBUFFER_HAS_EXTERNAL(buffer)) {
		(void) duk__correct(walk, (void *) &((duk_hbuffer_external *) buffer)->curr_alloc);
	}
	if (DUK_HEAPHDR_CHECK_FLAG_BITS(&buffer->hdr, DUK__ALL_PINS)) {
		return;
	}
	if (DUK_HBUFFER_HAS_DYNAMIC(buffer) && !DUK_HBUFFER_HAS_EXTERNAL(buffer)) {
		(void) duk__allow(walk, DUK__CORRECT_EITHER(walk, ((duk_hbuffer_dynamic *) buffer)->curr_alloc,
		                                            buffer->hdr.h_extra16));
	}
	(void) duk__allow(walk, buffer);
}

DUK_LOCAL DUK_NOINLINE void duk__walk_list(duk__walk *walk, duk_heaphdr **first) {
	duk_heaphdr *header = (duk_heaphdr *) duk__correct(walk, (void *) first);

	for (; header != NULL;
	     header = (duk_heaphdr *) DUK__CORRECT_EITHER(walk, header->h_next, header->h_next16)) {
		if (DUK_HEAPHDR_IS_OBJECT(header)) {
			duk__walk_object(walk, (duk_hobject *) header);
		} else {
			duk__walk_buffer(walk, (duk_hbuffer *) header);
		}
#if defined(DUK_USE_DOUBLE_LINKED_HEAP)
		if (walk->is_correcting) {
			(void) DUK__CORRECT_EITHER(walk, header->h_prev, header->h_prev16);
		}
#endif
	}
}

DUK_LOCAL void duk__walk_strings(duk__walk *walk) {
	duk_heap *heap = walk->heap;
#if defined(DUK_USE_STRTAB_PTRCOMP)
	duk_uint16_t *chain = (duk_uint16_t *) duk__own(walk, (void *) &heap->strtable16);
#else
	duk_hstring **chain = (duk_hstring **) duk__own(walk, (void *) &heap->strtable);
#endif

	for (duk_uint32_t count = heap->st_size; count > 0; count--, chain++) {
		if (*chain == 0) {
			continue;
		}
#if defined(DUK_USE_STRTAB_PTRCOMP)
		duk_hstring *string = (duk_hstring *) duk__allow(walk, duk__correct_code(walk, chain));
#else
		duk_hstring *string = (duk_hstring *) duk__own(walk, (void *) chain);
#endif
		while (string->hdr.h_next != NULL) {
			string = (duk_hstring *) duk__own(walk, (void *) &string->hdr.h_next);
		}
	}
	for (duk_small_uint_t i = 0; i < DUK_HEAP_STRCACHE_SIZE; i++) {
		(void) duk__correct(walk, (void *) &heap->strcache[i].h);
	}
#if defined(DUK_USE_LITCACHE_SIZE)
	for (duk_uint_t i = 0; i < DUK_USE_LITCACHE_SIZE; i++) {
		(void) duk__correct(walk, (void *) &heap->litcache[i].h);
	}
#endif
}

/* In the blocks that wait to be used again, only the link means something. */
DUK_LOCAL void duk__walk_spare_blocks(duk__walk *walk) {
	DUK_UNREF(walk);
#if defined(DUK_USE_CACHE_ACTIVATION)
	duk_activation *call = (duk_activation *) duk__own(walk, (void *) &walk->heap->activation_free);
	while (call != NULL) {
		call = (duk_activation *) duk__own(walk, (void *) &call->parent);
	}
#endif
#if defined(DUK_USE_CACHE_CATCHER)
	duk_catcher *catcher = (duk_catcher *) duk__own(walk, (void *) &walk->heap->catcher_free);
	while (catcher != NULL) {
		catcher = (duk_catcher *) duk__own(walk, (void *) &catcher->parent);
	}
#endif
}

DUK_LOCAL DUK_NOINLINE void duk__walk_heap(duk__walk *walk) {
	duk_heap *heap = walk->heap;
	duk__pool_task *task = (duk__pool_task *) duk__own(walk, (void *) &duk__pool_runtime.tasks);

	for (; task != NULL; task = (duk__pool_task *) duk__own(walk, (void *) &task->next)) {
		(void) duk__correct(walk, (void *) &task->callback);
	}
	duk__walk_list(walk, &heap->heap_allocated);
#if defined(DUK_USE_FINALIZER_SUPPORT)
	duk__walk_list(walk, &heap->finalize_list);
#endif
	duk__walk_strings(walk);
	duk__walk_spare_blocks(walk);
	duk__correct_values(walk, &heap->lj.value1, 1);
	duk__correct_values(walk, &heap->lj.value2, 1);
	(void) duk__correct(walk, (void *) &heap->heap_object);
	(void) duk__correct(walk, (void *) &heap->flash_copies);
#if defined(DUK_USE_DEBUGGER_SUPPORT)
	(void) duk__correct(walk, (void *) &heap->dbg_pause_act);
	for (duk_small_uint_t i = 0; i < heap->dbg_breakpoint_count; i++) {
		(void) duk__correct(walk, (void *) &heap->dbg_breakpoints[i].filename);
	}
#endif
}

/* A call that is under way has pointers on the C stack.  After duk_suspend(), only its thread shows that. */
void duk__pool_compact(void) {
	duk__compactor *compactor = &duk__pool_runtime.compactor;
	duk__walk walk;

	walk.heap = (duk_heap *) duk__pool_runtime.heap;
	if (compactor->pool == NULL || walk.heap == NULL || walk.heap->curr_thread != NULL ||
	    !duk__compact_begin(compactor, &walk.work)) {
		return;
	}
	walk.is_correcting = walk.has_call_from_c = 0;
	duk__walk_heap(&walk);
	if (!walk.has_call_from_c) {
		duk__compact_plan(&walk.work);
		walk.is_correcting = 1;
		duk__walk_heap(&walk);
		duk__compact_slide(compactor, &walk.work, walk.heap->heap_udata);
	}
}

/*
 *  Pins
 */

/* Throws unless the value is a buffer or a view of one. */
DUK_LOCAL void *duk__count_pin(duk_hthread *thr, duk_idx_t index, duk_size_t *size, duk_bool_t adds) {
	void *bytes = duk_require_buffer_data(thr, index, size);
	duk_hbuffer *buffer = duk_get_hbuffer(thr, index);

#if defined(DUK_USE_BUFFEROBJECT_SUPPORT)
	if (buffer == NULL) {
		buffer = ((duk_hbufobj *) duk_known_hobject(thr, index))->buf;
	}
#endif
	duk_uint32_t pins = buffer->hdr.h_flags & DUK__ALL_PINS;
	if (!DUK_HEAPHDR_HAS_READONLY(&buffer->hdr) && pins != DUK__ALL_PINS && (adds || pins != 0)) {
		buffer->hdr.h_flags = adds ? buffer->hdr.h_flags + DUK__ONE_PIN : buffer->hdr.h_flags - DUK__ONE_PIN;
	}
	return bytes;
}

void *duk_pool_pin_buffer(duk_context *ctx, duk_idx_t index, duk_size_t *size) {
	return duk__count_pin(ctx, index, size, 1);
}

void duk_pool_unpin_buffer(duk_context *ctx, duk_idx_t index) {
	(void) duk__count_pin(ctx, index, NULL, 0);
}
