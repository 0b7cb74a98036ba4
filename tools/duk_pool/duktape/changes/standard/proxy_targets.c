/* Duktape has no traps for descriptors and prototypes, and looks for them in the empty proxy itself.  Without a trap,
 * the standard asks the target.
 */

//@ in duk_hobject_object_get_own_property_descriptor
//@ find
duk_hobject_get_own_propdesc(thr, obj,
//@ replace
duk_hobject_get_own_propdesc(thr, DUK__BEHIND_PROXY(obj),

//@ in duk_hobject_object_ownprop_helper
//@ find
duk_hobject_get_own_propdesc(thr, h_obj,
//@ replace
duk_hobject_get_own_propdesc(thr, DUK__BEHIND_PROXY(h_obj),

//@ in duk_bi_object_getprototype_shared
//@ find
h = DUK_TVAL_GET_OBJECT(tv);
//@ after
		h = DUK__BEHIND_PROXY(h);

//@ in duk_bi_object_constructor_define_property
//@ find
duk_hobject_define_property_helper(thr, defprop_flags, obj,
//@ replace
duk_hobject_define_property_helper(thr, defprop_flags, DUK__BEHIND_PROXY(obj),

//@ find
#include "duktape.h"
//@ after
#if defined(DUK_USE_ES6_PROXY)
#define DUK__BEHIND_PROXY(object) duk_hobject_resolve_proxy_target(object)
#else
#define DUK__BEHIND_PROXY(object) (object)
#endif
