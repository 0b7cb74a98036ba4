/* shift(), unshift() and splice() move each element by a read and a write of a property, and scripts use them for
 * queues and windows.  Each loop first tries to do all that is left of it at once.  Where an array must grow, that
 * succeeds in the second round.
 */

//@ in duk_bi_array_prototype_splice
//@ find first
duk_ret_t
//@ before
/* Leaves what it displaces in the places that it vacates, for the caller to delete or overwrite.  Returns false, and
 * does nothing, unless both ranges are inside a dense array whose holes can be filled unobserved.
 */
DUK_LOCAL duk_bool_t
duk__move_elements(duk_hthread *thr, duk_idx_t obj_idx, duk_uint32_t from, duk_uint32_t to, duk_uint32_t count) {
#if defined(DUK_USE_ARRAY_PROP_FASTPATH)
	duk_hobject *array = duk__dense_array(duk_require_tval(thr, obj_idx));
	duk_uint32_t end = (from > to ? from : to) + count;
	duk_int_t step = from > to ? 1 : -1;
	duk_tval *source, *target;

	if (array == NULL || end > DUK_HOBJECT_GET_ASIZE(array) || end > ((duk_harray *) array)->length ||
	    !DUK_HOBJECT_HAS_EXTENSIBLE(array) || !duk__inherits_no_index(thr->heap, array)) {
		return 0;
	}
	source = DUK_HOBJECT_A_GET_BASE(thr->heap, array) + (from > to ? 0 : count - 1);
	target = source + to;
	for (source += from;; source += step, target += step) {
		duk_tval displaced;

		DUK_TVAL_SET_TVAL(&displaced, target);
		DUK_TVAL_SET_TVAL(target, source);
		DUK_TVAL_SET_TVAL(source, &displaced);
		if (--count == 0) {
			return 1;
		}
	}
#else
	DUK_UNREF(thr);
	DUK_UNREF(obj_idx);
	DUK_UNREF(from);
	DUK_UNREF(to);
	DUK_UNREF(count);
	return 0;
#endif
}

//@ in duk_bi_array_prototype_splice
//@ find
for (i = act_start; i < n; i++) {
//@ after
			if (duk__move_elements(thr, -3, (duk_uint32_t) (i + del_count), (duk_uint32_t) (i + item_count),
			                       (duk_uint32_t) (n - i))) {
				break;
			}

//@ in duk_bi_array_prototype_splice
//@ find
for (i = len - del_count - 1; i >= act_start; i--) {
//@ after
			if (duk__move_elements(thr, -3, (duk_uint32_t) (act_start + del_count),
			                       (duk_uint32_t) (act_start + item_count), (duk_uint32_t) (i - act_start + 1))) {
				break;
			}

//@ in duk_bi_array_prototype_shift
//@ find
for (i = 1; i < len; i++) {
//@ after
		if (duk__move_elements(thr, 0, i, i - 1, len - i)) {
			break;
		}

//@ in duk_bi_array_prototype_unshift
//@ find
while (i > 0) {
//@ after
		if (duk__move_elements(thr, -2, 0, (duk_uint32_t) nargs, i)) {
			break;
		}
