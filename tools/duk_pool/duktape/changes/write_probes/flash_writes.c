/* The harness reports each write that flash refuses, silent or not.  The key is NULL where there is none, or
 * it is no string yet.
 */

//@ in duk_hobject_putprop
//@ find first
fail_not_writable_no_pop:
//@ after
	if (orig != NULL && DUK_HEAPHDR_HAS_READONLY((duk_heaphdr *) orig)) {
		duk__pool_probe_flash_write(thr, DUK_TVAL_IS_STRING(tv_key) ? DUK_TVAL_GET_STRING(tv_key) : NULL);
	}

//@ in duk_hobject_define_property_internal
//@ find first
if (DUK_HEAPHDR_HAS_READONLY
//@ before
	if (obj != NULL && DUK_HEAPHDR_HAS_READONLY((duk_heaphdr *) obj)) {
		duk__pool_probe_flash_write(thr, NULL);
	}

//@ in duk_hobject_delprop_raw
//@ find first
#if defined(DUK_USE_ROM_OBJECTS)
//@ before
	if (obj != NULL && DUK_HEAPHDR_HAS_READONLY((duk_heaphdr *) obj)) {
		duk__pool_probe_flash_write(thr, key);
	}

//@ in duk_hobject_define_property_helper
//@ find first
fail_not_extensible:
//@ after
	if (obj != NULL && DUK_HEAPHDR_HAS_READONLY((duk_heaphdr *) obj)) {
		duk__pool_probe_flash_write(thr, key);
	}

//@ in duk_hobject_define_property_helper
//@ find first
fail_not_configurable:
//@ after
	if (obj != NULL && DUK_HEAPHDR_HAS_READONLY((duk_heaphdr *) obj)) {
		duk__pool_probe_flash_write(thr, key);
	}

//@ in duk_hobject_object_seal_freeze_helper duk_set_prototype
//@ find first
#if defined(DUK_USE_ROM_OBJECTS)
//@ before
	if (obj != NULL && DUK_HEAPHDR_HAS_READONLY((duk_heaphdr *) obj)) {
		duk__pool_probe_flash_write(thr, NULL);
	}

//@ in duk_bi_object_setprototype_shared
//@ find first
if (!DUK_HOBJECT_HAS_EXTENSIBLE
//@ before
	if (h_obj != NULL && DUK_HEAPHDR_HAS_READONLY((duk_heaphdr *) h_obj)) {
		duk__pool_probe_flash_write(thr, NULL);
	}
