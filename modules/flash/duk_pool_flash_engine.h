/* Functions and global objects that come from flash.  This goes at the end of duktape.c.
 *
 * A template is a compiled function without a scope; a closure is a template given one.  A closure of a
 * template in flash takes no heap but its own struct, until a property changes or its `prototype` is read.
 */
#include "duk_pool_flash.h"
#include "duk_pool_flash_copies.h"

#if defined(DUK_USE_HEAPPTR16)
/* An object in flash is on no list, and has its own 16-bit code in place of the link.  That saves a search.
 */
DUK_LOCAL duk_uint16_t duk__flash_code_of(duk_heap *heap, duk_hobject *object) {
	DUK_UNREF(heap);
	if (object != NULL && DUK__FLASH_HOLDS(object)) {
		DUK_ASSERT(object->hdr.h_next16 != 0);
		return object->hdr.h_next16;
	}
	return DUK_USE_HEAPPTR_ENC16(heap->heap_udata, (void *) object);
}
#endif

DUK_LOCAL void duk__flash_share_code(duk_hcompfunc *closure, duk_hcompfunc *compiled) {
#if defined(DUK_USE_HEAPPTR16)
	closure->data16 = compiled->data16;
	closure->funcs16 = compiled->funcs16;
	closure->bytecode16 = compiled->bytecode16;
	closure->flash_base = DUK__FLASH_HOLDS(&compiled->obj) ? compiled->obj.hdr.h_next16 : 0;
#else
	closure->data = compiled->data;
	closure->funcs = compiled->funcs;
	closure->bytecode = compiled->bytecode;
	closure->flash_base = DUK__FLASH_HOLDS(&compiled->obj) ? &compiled->obj : NULL;
#endif
}

/* Few functions need their `prototype` object, so flash has the value "unused" for one that is still as new.
 */
DUK_LOCAL void duk__flash_make_prototype(duk_hthread *thr, duk_hobject *function) {
	duk_tval *value;

	duk_push_object(thr);
	duk_hobject_resize_entrypart(thr, duk_known_hobject(thr, -1), 1);
	duk_push_hobject(thr, duk__flash_identity(thr->heap, function));
	duk_xdef_prop_stridx_short(thr, -2, DUK_STRIDX_CONSTRUCTOR, DUK_PROPDESC_FLAGS_WC);
	function = duk__flash_writable(thr, function, DUK_HTHREAD_STRING_PROTOTYPE(thr));
	value = duk_hobject_find_entry_tval_ptr_stridx(thr->heap, function, DUK_STRIDX_PROTOTYPE);
	/* A finalizer that ran during an allocation may have been here first. */
	if (value != NULL && DUK_TVAL_IS_UNUSED(value)) {
		DUK_TVAL_SET_TVAL(value, DUK_GET_TVAL_NEGIDX(thr, -1));
		DUK_TVAL_INCREF(thr, value);
	}
	duk_pop(thr);
}

/* For duk_push_thread_new_globalenv(): a copy of the global object in flash that is an object in its own
 * right.  `globalThis`, and each other name that the global object has for itself, means the new one.
 */
DUK_LOCAL void duk__flash_make_global_object(duk_hthread *thr) {
	duk_hobject *original = thr->builtins[DUK_BIDX_GLOBAL];
	duk_hobject *own = &duk__flash_new_copy(thr, original)->as.object;
	duk_uint_fast32_t i;

	duk_push_hobject(thr, own);
	for (i = 0; i < DUK_HOBJECT_GET_ENEXT(original); i++) {
		duk_tval *value = DUK_HOBJECT_E_GET_VALUE_TVAL_PTR(thr->heap, original, i);
		if (!DUK_HOBJECT_E_SLOT_IS_ACCESSOR(thr->heap, original, i) && DUK_TVAL_IS_OBJECT(value) &&
		    DUK_TVAL_GET_OBJECT(value) == original) {
			duk_push_hobject(thr, own);
			duk_hobject_define_property_internal(thr, own, DUK_HOBJECT_E_GET_KEY(thr->heap, original, i),
			                                     DUK_HOBJECT_E_GET_FLAGS(thr->heap, original, i));
		}
	}
	duk_set_global_object(thr);
}

DUK_LOCAL duk_bool_t duk__flash_push(duk_hthread *thr, const char *name, duk_bool_t is_module) {
	duk_hobject *scope = thr->builtins[DUK_BIDX_GLOBAL_ENV];
	const duk__flash_script *script;

	for (script = duk__flash_scripts; name != NULL && script->name != NULL; script++) {
		if (script->is_module == is_module && DUK_STRCMP(script->name, name) == 0) {
			duk_hobject *content = (duk_hobject *) DUK_LOSE_CONST(script->content);
			if (DUK_HOBJECT_IS_COMPFUNC(content)) {
				duk_js_push_closure(thr, (duk_hcompfunc *) content, scope, scope, 1);
			} else {
				duk_push_hobject(thr, content);
			}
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
