/* What duktape.c knows of the fast paths, whose code comes at its end.  duktape.c includes this. */

/* The fast executor works on integers and counts references.  A debugger must see every instruction. */
#if defined(DUK_USE_FASTINT) && defined(DUK_USE_REFERENCE_COUNTING) && !defined(DUK_USE_DEBUGGER_SUPPORT) && \
	!defined(DUK_USE_NONSTD_FUNC_CALLER_PROPERTY)
#define DUK__FAST_EXECUTOR
#endif

#if !defined(DUK__FLASH_DECLARATIONS_ONLY)
#define DUK__FAST_INLINE DUK_LOCAL DUK_ALWAYS_INLINE

/* What a search gives for a key that is not there.  The value above the stack's top is always undefined. */
#define DUK__ABSENT(thr) ((thr)->valstack_top)

/* See duk_pool_fast_properties.h. */
DUK_LOCAL_DECL duk_int_t duk__fast_push_property(duk_hthread *thr, duk_tval *base, duk_tval *key);
DUK_LOCAL_DECL duk_tval *duk__fast_place(duk_hthread *thr, duk_tval *base, duk_tval *key);

#if defined(DUK_USE_FASTINT) && defined(DUK_USE_PACKED_TVAL)
/* Duktape puts a long conversion in every place that reads a number.  See duk_pool_fast_values.h. */
#undef DUK_TVAL_GET_NUMBER
#define DUK_TVAL_GET_NUMBER(value) duk__double_of(value)
DUK_LOCAL_DECL duk_double_t duk__double_of(duk_tval *number);
#endif

#if defined(DUK__FAST_EXECUTOR)
/* See duk_pool_fast_executor.h. */
DUK_LOCAL_DECL duk_instr_t duk__fast_execute(duk_hthread *thr, duk_activation *entry, duk_tval **constants);
#endif
#endif
