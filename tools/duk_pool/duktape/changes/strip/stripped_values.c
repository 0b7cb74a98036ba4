/* A property that was stripped has its key and attributes, and the value "unused".  Only reading it is an error. */

//@ in duk__get_own_propdesc_raw
//@ find
duk__flash_make_prototype(thr, owner);
//@ before
				if (key != DUK_HTHREAD_STRING_PROTOTYPE(thr)) {
					duk__flash_push_absent(thr, duk__flash_identity(thr->heap, owner), key);
					goto prop_found;
				}

//@ in duk__json_stringify_fast_value
//@ find
DUK_HOBJECT_IS_PROXY(obj) ||
//@ replace
DUK_HOBJECT_IS_PROXY(obj) || DUK__FLASH_HOLDS(obj) ||
