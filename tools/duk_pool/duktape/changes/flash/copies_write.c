/* Where Duktape refuses to change an object in flash, or would store to it, the change goes to its copy. */

//@ note Assignment.  One that fails, calls a setter or stores the same value makes no copy.

//@ in duk_hobject_putprop
//@ find first
#if defined(DUK_USE_ROM_OBJECTS)...#endif
//@ replace 9f4aac7b

//@ in duk_hobject_putprop
//@ find
lookup:
//@ after
	if (orig != NULL) {
		curr = orig = DUK__FLASH_STATE(thr->heap, orig);
	}

//@ in duk_hobject_putprop
//@ find
if (desc.flags & DUK_PROPDESC_FLAG_VIRTUAL) {
//@ before
			if (DUK_UNLIKELY(DUK__FLASH_HOLDS(desc.holder))) {
				if (desc.e_idx >= 0 && arr_idx == DUK__NO_ARRAY_INDEX) {
					tv = DUK_HOBJECT_E_GET_VALUE_TVAL_PTR(thr->heap, desc.holder, desc.e_idx);
					if (!DUK_TVAL_IS_UNUSED(tv) && duk_js_samevalue(tv, tv_val)) {
						goto success_no_arguments_exotic;
					}
				}
				curr = orig = duk__flash_writable(thr, orig, key);
				(void) duk__get_own_propdesc_raw(thr, orig, key, arr_idx, &desc, 0);
			}

//@ in duk_hobject_putprop
//@ find first
#if defined(DUK_USE_ROM_OBJECTS)...#endif
//@ replace 15044abc

//@ in duk_hobject_putprop
//@ find first
#if defined(DUK_USE_ROM_OBJECTS)...#endif
//@ replace 15044abc
	if (DUK_UNLIKELY(DUK__FLASH_HOLDS(orig))) {
		orig = duk__flash_writable(thr, orig, NULL);
	}

//@ in duk_hobject_putprop
//@ find
#if defined(DUK_USE_ROM_OBJECTS)...#endif
//@ replace afe67ef5

//@ in duk__putprop_shallow_fastpath_array_tval
//@ find
if (!(DUK_HOBJECT_HAS_EXOTIC_ARRAY(obj)
//@ replace
obj = DUK__FLASH_STATE(thr->heap, obj);
	if (DUK__FLASH_HOLDS(obj) || !(DUK_HOBJECT_HAS_EXOTIC_ARRAY(obj)

//@ note Variables.  The general path, which follows, assigns to a scope as to an object.

//@ in duk__putvar_helper
//@ find
if (ref.value &&
//@ replace
if (ref.value && (ref.holder == NULL || !DUK__FLASH_HOLDS(ref.holder)) &&

//@ in duk__declvar_helper
//@ find
holder = ref.holder;
//@ replace
holder = duk__flash_writable(thr, ref.holder, name);

//@ in duk__declvar_helper
//@ find
if (holder == ref.holder)
//@ replace
if (holder == DUK__FLASH_STATE(thr->heap, ref.holder))

//@ note Definition and deletion.

//@ in duk_hobject_define_property_helper
//@ find all
#if defined(DUK_USE_ROM_OBJECTS)...#endif
//@ replace 2bab9354

//@ in duk_hobject_define_property_helper duk_hobject_define_property_internal
//@ find first
DUK_ASSERT(thr != NULL);
//@ before
	if (DUK_UNLIKELY(DUK__FLASH_MAY_HAVE_KEYS(obj))) {
		obj = duk__flash_writable(thr, obj, key);
	}

//@ in duk_hobject_delprop_raw
//@ find
#if defined(DUK_USE_ROM_OBJECTS)...#endif
//@ replace 5580483c
	if (DUK__FLASH_MAY_HAVE_KEYS(obj) && ((desc.flags & DUK_PROPDESC_FLAG_CONFIGURABLE) || force_flag)) {
		obj = duk__flash_whole(thr, obj, key);
		(void) duk__get_own_propdesc_raw(thr, obj, key, arr_idx, &desc, 0);
	}

//@ in duk_hobject_object_seal_freeze_helper
//@ find
#if defined(DUK_USE_ROM_OBJECTS)...#endif
//@ replace 563f7737
	obj = duk__flash_whole(thr, obj, NULL);

//@ note Prototypes, flags and magic.

//@ in duk_set_prototype duk_clear_prototype
//@ find
#if defined(DUK_USE_ROM_OBJECTS)...#endif
//@ replace 5b68d788

//@ find
duk_hobject_set_prototype_updref((thr), (h), (p))
//@ replace
duk_hobject_set_prototype_updref((thr), DUK__FLASH_HOLDS(h) ? duk__flash_writable((thr), (h), NULL) : (h), (p))

//@ in duk_bi_object_constructor_prevent_extensions
//@ find
DUK_HOBJECT_CLEAR_EXTENSIBLE(h);
//@ before
	h = duk__flash_writable(thr, h, NULL);

//@ in duk_set_finalizer
//@ find
duk_put_prop_stridx(
//@ before
	h = duk__flash_writable(thr, h, NULL);

//@ in duk_set_magic
//@ find
nf->magic =
//@ before
	nf = (duk_hnatfunc *) duk__flash_writable(thr, &nf->obj, NULL);
