/* Duktape's quicksort takes random pivots, so equal elements change places.  modules/standard has a stable sort. */

//@ find
duk_ret_t duk_bi_array_prototype_sort(duk_hthread *thr) {
//@ before
#include "duk_pool_stable_sort.h"

//@ in duk_bi_array_prototype_sort
//@ find
duk__array_qsort(thr, (duk_int_t) 0, (duk_int_t) (len - 1));
//@ replace
DUK_UNREF(duk__array_qsort);
		duk__stable_sort(thr, len);
