/* Whatever reads an object in flash must see its copy, if it has one.  duk_pool_flash_internal.h sees to
 * prototypes.
 */

//@ note Properties by their keys.  A descriptor tells whose table its indexes are for.

//@ in duk__get_own_propdesc_raw duk_hobject_find_entry_tval_ptr duk_hobject_find_entry_tval_ptr_and_attrs
//@ in duk__declvar_helper
//@ find
if (duk_hobject_find_entry(
//@ replace
if (DUK__FLASH_FIND_ENTRY(

//@ find
struct duk_propdesc {
//@ after
	duk_hobject *holder;

//@ in duk__get_own_propdesc_raw
//@ find
prop_found_noexotic:
//@ after
	out_desc->holder = obj;

//@ in duk_hobject_putprop
//@ find
DUK_HOBJECT_E_GET_VALUE_SETTER(thr->heap, curr, desc.e_idx)
//@ replace
desc.set

//@ note All properties.

//@ in duk_hobject_enumerator_create
//@ find
duk_bool_t cond;
//@ after
		duk_hstring *own_key;
		duk_small_uint_t attributes;

		curr = DUK__FLASH_STATE(thr->heap, curr);

//@ in duk_hobject_enumerator_create
//@ find
i < (duk_uint_fast32_t) DUK_HOBJECT_GET_ENEXT(curr); i++) {
...DUK_HOBJECT_E_GET_KEY(thr->heap, curr, i);
//@ replace
duk__flash_list_entry(thr->heap, curr, i, &own_key, &attributes); i++) {...own_key;

//@ in duk_hobject_enumerator_create
//@ find
DUK_HOBJECT_E_SLOT_IS_ENUMERABLE(thr->heap, curr, i)
//@ replace
(attributes & DUK_PROPDESC_FLAG_ENUMERABLE)

//@ in duk_hobject_enumerator_create
//@ find
DUK_ASSERT(DUK_HOBJECT_E_SLOT_IS_ACCESSOR(thr->heap, curr, i)...;
//@ replace 0f588e75

//@ in duk_hobject_object_is_sealed_frozen_helper
//@ find
duk_uint_fast32_t i;
//@ after
	duk_hstring *key;
	duk_small_uint_t flags;

	obj = DUK__FLASH_STATE(thr->heap, obj);

//@ in duk_hobject_object_is_sealed_frozen_helper
//@ find
i < DUK_HOBJECT_GET_ENEXT(obj); i++) {
...DUK_HOBJECT_E_GET_FLAGS(thr->heap, obj, i);
//@ replace 0ae3deba
duk__flash_list_entry(thr->heap, obj, i, &key, &flags); i++) {
		if (key == NULL) {
			continue;
		}

//@ in duk__json_stringify_fast_value
//@ find
DUK_HOBJECT_IS_PROXY(obj)
//@ replace
DUK_HOBJECT_IS_PROXY(obj) || DUK__FLASH_STATE(js_ctx->thr->heap, obj) != obj || DUK_HEAPHDR_CHECK_FLAG_BITS(&obj->hdr, DUK__FLASH_FLAG_COPY)

//@ note Items and lengths.

//@ in duk__getprop_shallow_fastpath_array_tval
//@ find
if (!(DUK_HOBJECT_HAS_ARRAY_PART(obj)
//@ before
	obj = DUK__FLASH_STATE(thr->heap, obj);

//@ in duk_hobject_get_length
//@ find
((duk_harray *) obj)
//@ replace
((duk_harray *) DUK__FLASH_STATE(thr->heap, obj))

//@ in duk_hobject_compact_props
//@ find
#if defined(DUK_USE_ROM_OBJECTS)
//@ before
	obj = DUK__FLASH_STATE(thr->heap, obj);

//@ in duk_unpack_array_like
//@ find
h = DUK_TVAL_GET_OBJECT(tv);
//@ after
		h = DUK__FLASH_STATE(thr->heap, h);

//@ note Flags and magic.

//@ in duk_bi_object_constructor_is_extensible duk_bi_object_setprototype_shared duk_err_augment_error_create
//@ in duk__declvar_helper duk_hobject_hasprop
//@ find
DUK_HOBJECT_HAS_EXTENSIBLE(...)
//@ replace
DUK_HOBJECT_HAS_EXTENSIBLE(DUK__FLASH_STATE(thr->heap, ...))

//@ in duk_get_current_magic
//@ find
(duk_hnatfunc *) func;
//@ replace
(duk_hnatfunc *) DUK__FLASH_STATE(thr->heap, func);

//@ in duk_get_magic
//@ find
(duk_hnatfunc *) h)
//@ replace
(duk_hnatfunc *) DUK__FLASH_STATE(thr->heap, h))

//@ note Debug prints have no heap at hand.

//@ find all
DUK_HOBJECT_GET_PROTOTYPE(NULL,
//@ replace
DUK__PROTOTYPE_FIELD(NULL,
