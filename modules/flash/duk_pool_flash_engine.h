/* The functions that duk-pool adds to the end of duktape.c, to run from flash.
 *
 * A template is a compiled function without a scope; a closure is a template given one.  A closure of a
 * template in flash takes no heap but its own struct: it shares the template's table of properties until
 * something changes a property or asks for the `prototype` object.
 */
#include "duk_pool_flash.h"

/* Copies the fields as they are, which saves searching for the 16-bit codes of their pointers. */
DUK_LOCAL void duk__flash_share_code(duk_hcompfunc *closure, const duk_hcompfunc *compiled) {
#if defined(DUK_USE_HEAPPTR16)
	closure->data16 = compiled->data16;
	closure->funcs16 = compiled->funcs16;
	closure->bytecode16 = compiled->bytecode16;
#else
	closure->data = compiled->data;
	closure->funcs = compiled->funcs;
	closure->bytecode = compiled->bytecode;
#endif
}

DUK_LOCAL void duk__flash_share_properties(duk_hobject *closure, const duk_hobject *compiled) {
#if defined(DUK_USE_HEAPPTR16)
	closure->hdr.h_extra16 = compiled->hdr.h_extra16;
#else
	closure->props = compiled->props;
#endif
	DUK_HOBJECT_SET_ESIZE(closure, DUK_HOBJECT_GET_ESIZE(compiled));
	DUK_HOBJECT_SET_ENEXT(closure, DUK_HOBJECT_GET_ENEXT(compiled));
}

DUK_LOCAL duk_bool_t duk__flash_shares_properties(duk_heap *heap, duk_hobject *object) {
	DUK_UNREF(heap);
	return DUK_HOBJECT_HAS_COMPFUNC(object) && !DUK_HEAPHDR_HAS_READONLY(&object->hdr) &&
	       (duk_uintptr_t) DUK_HOBJECT_GET_PROPS(heap, object) - (duk_uintptr_t) &duk__flash <
	           duk__flash_size;
}

/* Pushes the `prototype` object of a constructor, and undefined for any other function. */
DUK_LOCAL void duk__flash_push_prototype(duk_hthread *thr, duk_hobject *closure) {
	if (!DUK_HOBJECT_HAS_CONSTRUCTABLE(closure)) {
		duk_push_undefined(thr);
		return;
	}
	duk_push_object(thr);
	duk_hobject_resize_entrypart(thr, duk_known_hobject(thr, -1), 1);
	duk_push_hobject(thr, closure);
	duk_xdef_prop_stridx_short(thr, -2, DUK_STRIDX_CONSTRUCTOR, DUK_PROPDESC_FLAGS_WC);
}

/* Gives a closure the table that stock Duktape would have made for it.  If that throws, nothing has changed.
 */
DUK_LOCAL void duk__flash_unshare_properties(duk_hthread *thr, duk_hobject *object) {
	duk_size_t size;
	duk_uint8_t *table;
	duk_tval *prototype;

	if (DUK_LIKELY(!duk__flash_shares_properties(thr->heap, object))) {
		return;
	}
	size = DUK_HOBJECT_P_ALLOC_SIZE(object);
	duk__flash_push_prototype(thr, object);
	table = (duk_uint8_t *) DUK_ALLOC_CHECKED(thr, size);
	/* A finalizer that ran during an allocation may have been here first. */
	if (duk__flash_shares_properties(thr->heap, object)) {
		/* All that the table refers to is in flash, and needs no counting. */
		duk_memcpy(table, DUK_HOBJECT_GET_PROPS(thr->heap, object), size);
		DUK_HOBJECT_SET_PROPS(thr->heap, object, table);
		prototype = duk_hobject_find_entry_tval_ptr_stridx(thr->heap, object, DUK_STRIDX_PROTOTYPE);
		if (prototype != NULL) {
			DUK_TVAL_SET_TVAL(prototype, DUK_GET_TVAL_NEGIDX(thr, -1));
			DUK_TVAL_INCREF(thr, prototype);
		}
	} else {
		DUK_FREE(thr->heap, table);
	}
	duk_pop(thr);
}

DUK_LOCAL duk_hobject *duk__flash_global_object(void) {
	return (duk_hobject *) DUK_LOSE_CONST(duk_rom_builtins_bidx[DUK_BIDX_GLOBAL]);
}

DUK_LOCAL duk_bool_t duk__flash_has_entry(duk_heap *heap, duk_hobject *object, duk_hstring *key) {
	duk_int_t entry;
	duk_int_t hash_slot;

	return duk_hobject_find_entry(heap, object, key, &entry, &hash_slot);
}

/* To save heap, a global object inherits the built-in globals from the one in flash.  This makes them its
 * own, as in stock Duktape, before an operation that could tell: one on `key`, or if that is NULL, on all
 * keys. Other objects are left alone.  If it throws, the rest is still inherited.
 */
DUK_LOCAL void duk__flash_adopt_globals(duk_hthread *thr, duk_hobject *object, duk_hstring *key) {
	duk_hobject *in_flash = duk__flash_global_object();
	duk_heap *heap = thr->heap;
	duk_uint_fast32_t i;

	if (DUK_LIKELY(DUK_HOBJECT_GET_CLASS_NUMBER(object) != DUK_HOBJECT_CLASS_GLOBAL) ||
	    DUK_HOBJECT_GET_PROTOTYPE(heap, object) != in_flash ||
	    (key != NULL && !duk__flash_has_entry(heap, in_flash, key))) {
		return;
	}
	duk_hobject_resize_entrypart(thr, object,
	                             DUK_HOBJECT_GET_ENEXT(object) + DUK_HOBJECT_GET_ENEXT(in_flash));
	for (i = 0; i < DUK_HOBJECT_GET_ENEXT(in_flash); i++) {
		duk_hstring *name = DUK_HOBJECT_E_GET_KEY(heap, in_flash, i);
		if (!duk__flash_has_entry(heap, object, name)) {
			duk_int_t entry = duk__hobject_alloc_entry_checked(thr, object, name);
			/* The value is in flash too, and needs no counting. */
			DUK_HOBJECT_E_GET_VALUE(heap, object, entry) = DUK_HOBJECT_E_GET_VALUE(heap, in_flash, i);
			DUK_HOBJECT_E_SET_FLAGS(heap, object, entry, DUK_HOBJECT_E_GET_FLAGS(heap, in_flash, i));
		}
	}
	DUK_HOBJECT_SET_PROTOTYPE(heap, object, DUK_HOBJECT_GET_PROTOTYPE(heap, in_flash));
}

#if defined(DUK_USE_ROM_GLOBAL_CLONE) || defined(DUK_USE_ROM_GLOBAL_INHERIT)
/* Makes `globalThis`, and any name that a polyfill gave the global object, mean the thread's own. */
DUK_LOCAL void duk__flash_rebind_global_names(duk_hthread *thr) {
	duk_hobject *in_flash = duk__flash_global_object();
	duk_hobject *own = thr->builtins[DUK_BIDX_GLOBAL];
	duk_uint_fast32_t i;

	for (i = 0; i < DUK_HOBJECT_GET_ENEXT(in_flash); i++) {
		duk_tval *value = DUK_HOBJECT_E_GET_VALUE_TVAL_PTR(thr->heap, in_flash, i);
		if (!DUK_HOBJECT_E_SLOT_IS_ACCESSOR(thr->heap, in_flash, i) && DUK_TVAL_IS_OBJECT(value) &&
		    DUK_TVAL_GET_OBJECT(value) == in_flash) {
			duk_push_hobject(thr, own);
			duk_hobject_define_property_internal(thr, own, DUK_HOBJECT_E_GET_KEY(thr->heap, in_flash, i),
			                                     DUK_HOBJECT_E_GET_FLAGS(thr->heap, in_flash, i));
		}
	}
}
#endif

DUK_LOCAL duk_bool_t duk__flash_push(duk_hthread *thr, const char *name, duk_bool_t is_module) {
	duk_hobject *scope = thr->builtins[DUK_BIDX_GLOBAL_ENV];
	const duk__flash_script *script;

	for (script = duk__flash_scripts; name != NULL && script->name != NULL; script++) {
		if (script->is_module == is_module && DUK_STRCMP(script->name, name) == 0) {
			duk_js_push_closure(thr, (duk_hcompfunc *) DUK_LOSE_CONST(script->compiled), scope, scope, 1);
			return 1;
		}
	}
	return 0;
}

duk_bool_t duk_pool_push_script(duk_context *ctx, const char *name) {
	return duk__flash_push(ctx, name, 0);
}

duk_bool_t duk__pool_push_module(duk_context *ctx, const char *name) {
	return duk__flash_push(ctx, name, 1);
}
