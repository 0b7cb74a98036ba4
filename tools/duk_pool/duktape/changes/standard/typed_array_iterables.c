/* The constructor of a typed array takes the values of an iterable, such as a Set.  Duktape reads only a `length`. */

//@ find first
duk_ret_t duk_bi_typedarray_constructor(duk_hthread *thr) {
//@ before
#include "duk_pool_iterables.h"

//@ in duk_bi_typedarray_constructor
//@ find
duk_hbufobj_promote_plain(thr, 0);
//@ after
	duk__iterable_to_array(thr, 0);
