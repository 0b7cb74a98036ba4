/* Duktape grows a literal by one entry at a time, although its size is known. */

//@ in duk__js_execute_bytecode_inner
//@ find
DUK__INTERNAL_ERROR("MPUTOBJ out of bounds"); } #endif
//@ after
			{
				duk_hobject *literal = duk_known_hobject(thr, obj_idx);

				if (DUK_HOBJECT_GET_ESIZE(literal) == 0) {
					duk_hobject_resize_entrypart(thr, literal, (duk_uint32_t) count / 2);
				}
			}

//@ in duk__js_execute_bytecode_inner
//@ find
DUK__INTERNAL_ERROR("MPUTARR out of bounds"); } #endif
//@ after
			{
				duk_hobject *literal = duk_known_hobject(thr, obj_idx);

				/* The first of `count` is the index to start at. */
				if (DUK_HOBJECT_GET_ESIZE(literal) == 0 && DUK_HOBJECT_GET_ASIZE(literal) == 0) {
					duk_hobject_realloc_props(thr, literal, 0, (duk_uint32_t) count - 1, 0, 0);
				}
			}
