/* Duktape copies a whole array to grow it, which doubles its peak, and grows a scope by one entry at a time,
 * although its size is known.
 */

//@ in duk_hobject_realloc_props
//@ find
if (new_alloc_size == 0) {
//@ before
#if !defined(DUK_USE_HOBJECT_LAYOUT_3)
	/* The elements are last in the table.  No collection can move it meanwhile: compaction is off. */
	if (new_a_size > DUK_HOBJECT_GET_ASIZE(obj) && DUK_HOBJECT_GET_ASIZE(obj) != 0 &&
	    new_e_size_adjusted == DUK_HOBJECT_GET_ESIZE(obj) && new_h_size == 0 && DUK_HOBJECT_GET_HSIZE(obj) == 0) {
		new_p = (duk_uint8_t *) DUK_REALLOC(thr->heap, DUK_HOBJECT_GET_PROPS(thr->heap, obj), new_alloc_size);
		if (new_p == NULL) {
			goto alloc_failed;
		}
		DUK_HOBJECT_SET_PROPS(thr->heap, obj, new_p);
		new_a = DUK_HOBJECT_A_GET_BASE(thr->heap, obj);
		for (i = DUK_HOBJECT_GET_ASIZE(obj); i < new_a_size; i++) {
			DUK_TVAL_SET_UNUSED(&new_a[i]);
		}
		DUK_HOBJECT_SET_ASIZE(obj, new_a_size);
		goto resized;
	}
#endif

//@ in duk_hobject_realloc_props
//@ find first
DUK_ASSERT(thr->heap->pf_prevent_count > 0);
//@ before
#if !defined(DUK_USE_HOBJECT_LAYOUT_3)
resized:
#endif

//@ in duk__preallocate_env_entries
//@ find
for (i = 0;
//@ before
	duk_hobject_resize_entrypart(thr, env, DUK_HOBJECT_GET_ENEXT(varmap));
