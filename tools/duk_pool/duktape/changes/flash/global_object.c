/* Each heap has its own global object, which globalThis and a polyfill's functions must mean.  It inherits
 * the built-in globals, and makes them its own when a script could tell.
 */

//@ find
duk__duplicate_ram_global_object(thr);
//@ after
	duk__flash_rebind_global_names(thr);

//@ find
target = ((duk_hobjenv *) env)->target;
//@ replace
target = DUK_HEAPHDR_HAS_READONLY(&env->hdr) ? thr->builtins[DUK_BIDX_GLOBAL] : ((duk_hobjenv *) env)->target;

//@ in duk_hobject_get_own_propdesc duk_hobject_delprop_raw duk_hobject_define_property_helper
//@ find first
DUK_ASSERT(thr != NULL);
//@ before
	duk__flash_adopt_globals(thr, obj, key);

//@ in duk_hobject_object_seal_freeze_helper
//@ find first
DUK_ASSERT(thr != NULL);
//@ before
	duk__flash_adopt_globals(thr, obj, NULL);

//@ in duk_bi_object_constructor_keys_shared
//@ find
DUK_UNREF(obj);
//@ after
	duk__flash_adopt_globals(thr, obj, NULL);

//@ in duk_bi_object_getprototype_shared
//@ find
h = DUK_TVAL_GET_OBJECT(tv);
//@ after
	duk__flash_adopt_globals(thr, h, NULL);

//@ in duk_bi_object_setprototype_shared
//@ find
DUK_ASSERT(h_obj != NULL);
//@ after
	duk__flash_adopt_globals(thr, h_obj, NULL);
