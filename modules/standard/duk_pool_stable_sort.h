/* A stable Array.prototype.sort().  This goes into duktape.c, after Duktape's functions that compare and
 * swap.
 *
 * Comparing and moving elements is slow, so it sorts their indexes by binary insertion, and then moves each
 * element once.  That takes about n log2 n comparisons, four bytes of heap for each element, and no
 * recursion.
 */

/* Adds `index` to the sorted order[0..index), after all that are equal to it. */
DUK_LOCAL void duk__sort_insert(duk_hthread *thr, duk_int_t *order, duk_int_t index) {
	duk_int_t low = 0;
	duk_int_t high = index;

	while (low < high) {
		duk_int_t middle = low + (high - low) / 2;
		if (duk__array_sort_compare(thr, index, order[middle]) < 0) {
			high = middle;
		} else {
			low = middle + 1;
		}
	}
	for (high = index; high > low; high--) {
		order[high] = order[high - 1];
	}
	order[low] = index;
}

/* The value stack has the function that compares, and then the array. */
DUK_LOCAL void duk__stable_sort(duk_hthread *thr, duk_uint32_t length) {
	duk_int_t *order;
	duk_int_t first;

	if (length > DUK_HBUFFER_MAX_BYTELEN / sizeof(*order)) {
		DUK_ERROR_RANGE_INVALID_LENGTH(thr);
	}
	order = (duk_int_t *) duk_push_fixed_buffer_nozero(thr, length * sizeof(*order));
	for (first = 0; first < (duk_int_t) length; first++) {
		duk__sort_insert(thr, order, first);
	}
	/* The element of `first` travels along its cycle, and each swap puts another element in its place. */
	for (first = 0; first < (duk_int_t) length; first++) {
		duk_int_t place = first;
		while (order[place] != first) {
			duk_int_t source = order[place];
			duk__array_sort_swap(thr, place, source);
			order[place] = place;
			place = source;
		}
		order[place] = place;
	}
	duk_pop(thr);
}
