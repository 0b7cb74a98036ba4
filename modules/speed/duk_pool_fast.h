/* What duktape.c knows of the fast paths, whose code comes at its end.  duktape.c includes this. */

/* The fast executor works on integers and counts references.  A debugger must see every instruction. */
#if defined(DUK_USE_FASTINT) && defined(DUK_USE_REFERENCE_COUNTING) && defined(DUK_USE_ARRAY_FASTPATH) &&    \
	!defined(DUK_USE_DEBUGGER_SUPPORT) && !defined(DUK_USE_NONSTD_FUNC_CALLER_PROPERTY)
#define DUK__FAST_EXECUTOR
#endif

#define DUK__FAST_INLINE static DUK_ALWAYS_INLINE

#if defined(DUK__FAST_EXECUTOR)
#include "duk_pool_fast_layout.h"

/* These take the places of built-ins.  Only the image refers to them, so --strip can leave them out. */
duk_ret_t duk__fast_array_iterate(duk_context *thr);
duk_ret_t duk__fast_array_push(duk_context *thr);
duk_ret_t duk__fast_char_code_at(duk_context *thr);
duk_ret_t duk__fast_define_property(duk_context *thr);
duk_ret_t duk__fast_string_split(duk_context *thr);
#if defined(DUK__FLASH_DECLARATIONS_ONLY)
#define duk_bi_array_prototype_iter_shared duk__fast_array_iterate
#define duk_bi_array_prototype_push duk__fast_array_push
#define duk_bi_object_constructor_define_property duk__fast_define_property
#define duk_bi_string_prototype_char_code_at duk__fast_char_code_at
#define duk_bi_string_prototype_split duk__fast_string_split
#endif
#else
#define DUK__HAS_SHAPE(object) 0
#endif

#if !defined(DUK__FLASH_DECLARATIONS_ONLY)
/* What a search gives for a key that is not there.  The value above the stack's top is always undefined. */
#define DUK__ABSENT(thr) ((thr)->valstack_top)

/* The heap has a bit for each key whose value in flash may be hidden by a copy.  Keys share the 32 bits. */
#define DUK__KEY_BIT(key) ((duk_uint32_t) 1 << (DUK_HSTRING_GET_HASH(key) & 31))
#undef DUK__FLASH_ON_CHANGE
#define DUK__FLASH_ON_CHANGE(heap, key) ((heap)->changed_keys |= DUK__KEY_BIT(key))

/* The value stack keeps its size until memory runs out, since each move leaves a hole in the heap. */
#undef DUK_USE_VALSTACK_SHRINK_CHECK_SHIFT
#define DUK_USE_VALSTACK_SHRINK_CHECK_SHIFT 0

/* Each level of JSON takes under 10 values, and Duktape adds 32 to whatever is asked for. */
#undef DUK_JSON_ENC_REQSTACK
#undef DUK_JSON_DEC_REQSTACK
#define DUK_JSON_ENC_REQSTACK 12
#define DUK_JSON_DEC_REQSTACK 12

/* Most programs never set a finalizer, and then no chain of prototypes is searched for one. */
#undef DUK_HOBJECT_HAS_FINALIZER_FAST
#define DUK_HOBJECT_HAS_FINALIZER_FAST(heap, object)                                                         \
	(((heap)->has_finalizers || duk__flash_has_finalizers) &&                                                \
	 duk_hobject_has_finalizer_fast_raw(heap, object))

/* See duk_pool_fast_properties.h. */
DUK_LOCAL_DECL duk_int_t duk__fast_push_property(duk_hthread *thr, duk_tval *base, duk_tval *key);
DUK_LOCAL_DECL duk_tval *duk__fast_place(duk_hthread *thr, duk_tval *base, duk_tval *key);

#if defined(DUK_USE_FASTINT) && defined(DUK_USE_PACKED_TVAL)
/* Duktape puts a long conversion in every place that reads a number.  See duk_pool_fast_values.h. */
#undef DUK_TVAL_GET_NUMBER
#define DUK_TVAL_GET_NUMBER(value) duk__double_of(value)
DUK_LOCAL_DECL duk_double_t duk__double_of(duk_tval *number);
#endif

/* The changes to Duktape call these.  Where the result is false or NULL, Duktape's own code does the work. */
#if defined(DUK__FAST_EXECUTOR)
DUK_LOCAL_DECL duk_instr_t duk__fast_execute(duk_hthread *thr, duk_activation *entry, duk_tval **constants);
DUK__FAST_INLINE duk_bool_t duk__is_plain_call_from_c(duk_hthread *thr, duk_idx_t index);
DUK_LOCAL_DECL duk_int_t duk__call_from_c(duk_hthread *thr, duk_idx_t index);
DUK_LOCAL_DECL duk_hobject *duk__push_short_scope(duk_hthread *thr, duk_hobject *function, duk_size_t bottom);
DUK_LOCAL_DECL duk_tval *duk__find_in_short_scope(duk_hthread *thr, duk_hobject *scope, duk_hstring *name);
DUK_LOCAL_DECL void duk__close_short_scope(duk_hthread *thr, duk_hobject *scope);
DUK__FAST_INLINE duk_bool_t duk__mark_later(duk_heap *heap, duk_heaphdr *header);
DUK_LOCAL_DECL void duk__mark_waiting(duk_heap *heap);
DUK__FAST_INLINE duk_bool_t duk__release_references(duk_heap *heap, duk_hobject *object);
DUK__FAST_INLINE duk_bool_t duk__compact_in_place(duk_heap *heap, duk_hobject *object);
DUK_LOCAL_DECL void duk__push_written(duk_hthread *thr, duk_bufwriter_ctx *writer);
#else
#define duk__is_plain_call_from_c(thr, index) 0
#define duk__call_from_c(thr, index) 0
#define duk__push_short_scope(thr, function, bottom) NULL
#define duk__find_in_short_scope(thr, scope, name) NULL
#define duk__close_short_scope(thr, scope) ((void) 0)
#define duk__mark_later(heap, header) 0
#define duk__mark_waiting(heap) ((void) 0)
#define duk__release_references(heap, object) 0
#define duk__compact_in_place(heap, object) 0
#define duk__push_written DUK_BW_PUSH_AS_STRING
#endif

#if defined(DUK__FAST_EXECUTOR) && defined(DUK_USE_REGEXP_SUPPORT)
DUK_LOCAL_DECL duk_int_t duk__count_repeats(duk_re_matcher_ctx *matcher, const duk_uint8_t *atom,
                                            const duk_uint8_t *text, duk_uint32_t most);
DUK__FAST_INLINE duk_bool_t duk__push_match(duk_re_matcher_ctx *matcher, duk_uint32_t start,
                                            duk_uint32_t *end);
#else
#define duk__count_repeats(matcher, atom, text, most) (-1)
#define duk__push_match(matcher, start, end) 0
#endif
#endif
