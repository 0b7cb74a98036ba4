/* Most properties and global variables are plain values under a name.  Duktape's way to them, which also serves
 * accessors, proxies and virtual properties, goes through descriptors and the value stack, and twice for a variable.
 */

//@ in duk_hobject_find_entry
//@ find
h_keys_base = DUK_HOBJECT_E_GET_KEY_BASE(heap, obj);...return 1; } }
//@ replace 0fcd39aa
n = DUK_HOBJECT_GET_ENEXT(obj);
		if (n == 0) {
			return 0;
		}
		/* The shape that compilers make the shortest loop of when they optimise for size. */
		h_keys_base = DUK_HOBJECT_E_GET_KEY_BASE(heap, obj);
		i = n;
		while (*h_keys_base++ != key) {
			if (--i == 0) {
				return 0;
			}
		}
		*e_idx = (duk_int_t) (n - i);
		*h_idx = -1;
		return 1;

//@ in duk_hobject_getprop
//@ find first
DUK_INTERNAL
//@ before
typedef enum { DUK__IS_ABSENT, DUK__IS_OWN, DUK__IS_INHERITED, DUK__IS_NOT_PLAIN } duk__plain_result;

typedef struct {
	duk_tval *value;
	duk_uint_t flags; /* not writable if the value is in flash */
} duk__plain_property;

/* Looks in at most `depth` objects of the chain, with no side effect.  Fills `found` if it is own or inherited. */
DUK_LOCAL duk__plain_result duk__find_plain(duk_hthread *thr, duk_hobject *obj, duk_hstring *key,
                                            duk_small_int_t depth, duk__plain_property *found) {
	duk__plain_result result = DUK__IS_OWN;
	duk_int_t entry, hash_slot;

	if (DUK_HSTRING_HAS_ARRIDX(key) || DUK_HOBJECT_IS_PROXY(obj) || key == DUK_HTHREAD_STRING_LENGTH(thr) ||
	    key == DUK_HTHREAD_STRING_CALLER(thr)) {
		return DUK__IS_NOT_PLAIN;
	}
	while (!DUK__FLASH_FIND_ENTRY(thr->heap, obj, key, &entry, &hash_slot)) {
		if (--depth == 0) {
			return DUK__IS_NOT_PLAIN;
		}
		obj = DUK__PROTOTYPE_FIELD(thr->heap, obj);
		if (obj == NULL) {
			return DUK__IS_ABSENT;
		}
		result = DUK__IS_INHERITED;
	}
	found->flags = DUK_HOBJECT_E_GET_FLAGS(thr->heap, obj, entry);
	found->value = DUK_HOBJECT_E_GET_VALUE_TVAL_PTR(thr->heap, obj, entry);
	if (DUK__FLASH_HOLDS(obj)) {
		found->flags &= ~DUK_PROPDESC_FLAG_WRITABLE;
	}
	/* An unused value in flash stands for one that is made, or missed, when it is read. */
	return (found->flags & DUK_PROPDESC_FLAG_ACCESSOR) || DUK_TVAL_IS_UNUSED(found->value) ? DUK__IS_NOT_PLAIN : result;
}

#define DUK__PLAIN_DEPTH 8

//@ in duk_hobject_getprop
//@ find
DUK_TVAL_SET_TVAL(&tv_obj_copy, tv_obj);
//@ before
	if (DUK_TVAL_IS_STRING(tv_key)) {
		duk__plain_property found;

		if (DUK_TVAL_IS_OBJECT(tv_obj)) {
			curr = DUK_TVAL_GET_OBJECT(tv_obj);
			if (DUK_HOBJECT_HAS_EXOTIC_ARRAY(curr) && DUK_TVAL_GET_STRING(tv_key) == DUK_HTHREAD_STRING_LENGTH(thr)) {
				duk_push_u32(thr, ((duk_harray *) DUK__FLASH_STATE(thr->heap, curr))->length);
				return 1;
			}
		} else if (DUK_TVAL_IS_STRING(tv_obj) && !DUK_HSTRING_HAS_SYMBOL(DUK_TVAL_GET_STRING(tv_obj))) {
			if (DUK_TVAL_GET_STRING(tv_key) == DUK_HTHREAD_STRING_LENGTH(thr)) {
				duk_push_uint(thr, (duk_uint_t) DUK_HSTRING_GET_CHARLEN(DUK_TVAL_GET_STRING(tv_obj)));
				return 1;
			}
			curr = thr->builtins[DUK_BIDX_STRING_PROTOTYPE];
		}
		switch (curr == NULL ? DUK__IS_NOT_PLAIN
		                     : duk__find_plain(thr, curr, DUK_TVAL_GET_STRING(tv_key), DUK__PLAIN_DEPTH, &found)) {
		case DUK__IS_NOT_PLAIN:
			break;
		case DUK__IS_ABSENT:
			duk_push_undefined(thr);
			return 0;
		default:
			duk_push_tval(thr, found.value);
			return 1;
		}
	}

//@ in duk_hobject_putprop
//@ find
DUK_TVAL_SET_TVAL(&tv_obj_copy, tv_obj);
//@ before
	if (DUK_TVAL_IS_STRING(tv_key) && DUK_TVAL_IS_OBJECT(tv_obj)) {
		duk__plain_property found;

		if (duk__find_plain(thr, DUK_TVAL_GET_OBJECT(tv_obj), DUK_TVAL_GET_STRING(tv_key), 1, &found) == DUK__IS_OWN &&
		    (found.flags & DUK_PROPDESC_FLAG_WRITABLE)) {
			DUK_TVAL_SET_TVAL_UPDREF(thr, found.value, tv_val);
			return 1;
		}
	}

//@ in duk__get_identifier_reference
//@ find
DUK_ASSERT(target != NULL);
//@ after
			if (!((duk_hobjenv *) env)->has_this) {
				duk__plain_property plain;
				duk__plain_result result = duk__find_plain(thr, target, name, DUK__PLAIN_DEPTH, &plain);

				if (result == DUK__IS_OWN || result == DUK__IS_INHERITED) {
					out->value = plain.value;
					/* Any other assignment, and every `delete`, is then left to the holder. */
					out->attrs = DUK_PROPDESC_FLAG_CONFIGURABLE |
					             (result == DUK__IS_OWN ? plain.flags & DUK_PROPDESC_FLAG_WRITABLE : 0);
					out->env = env;
					out->holder = target;
					out->has_this = 0;
					return 1;
				}
			}

//@ note The global object is in flash, but what is found writable above is in its copy.

//@ in duk__putvar_helper
//@ find
!DUK__FLASH_HOLDS(ref.holder)
//@ replace
ref.holder != ref.env || !DUK__FLASH_HOLDS(ref.holder)
