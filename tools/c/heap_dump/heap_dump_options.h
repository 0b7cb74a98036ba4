/* Goes into the heap dump's duk_config.h, so that it runs on the build machine whatever the sources were
 * prepared for.  None of this changes which built-ins exist, or the bytecode.
 */

/* The image's macros lay the data out for the target. */
#undef DUK_USE_BUFLEN16
#undef DUK_USE_DATAPTR16
#undef DUK_USE_FASTINT
#undef DUK_USE_FUNCPTR16
#undef DUK_USE_HEAPPTR16
#undef DUK_USE_HEAPPTR_DEC16
#undef DUK_USE_HEAPPTR_ENC16
#undef DUK_USE_OBJSIZES16
#undef DUK_USE_REFCOUNT16
#undef DUK_USE_STRHASH16
#undef DUK_USE_STRLEN16
#undef DUK_USE_STRTAB_PTRCOMP
#undef DUK_USE_ROM_GLOBAL_CLONE
#undef DUK_USE_ROM_GLOBAL_INHERIT
#undef DUK_USE_ROM_OBJECTS
#undef DUK_USE_ROM_STRINGS

/* These name the board's functions. */
#undef DUK_USE_CPP_EXCEPTIONS
#undef DUK_USE_DATE_FORMAT_STRING
#undef DUK_USE_DATE_PARSE_STRING
#undef DUK_USE_DEBUG
#undef DUK_USE_EXEC_TIMEOUT_CHECK
#undef DUK_USE_EXTSTR_FREE
#undef DUK_USE_EXTSTR_INTERN_CHECK
#undef DUK_USE_FATAL_HANDLER
#undef DUK_USE_NATIVE_STACK_CHECK

/* Every build gives the same bytes. */
#undef DUK_USE_DATE_GET_LOCAL_TZOFFSET
#undef DUK_USE_DATE_GET_NOW
#undef DUK_USE_GET_MONOTONIC_TIME
#undef DUK_USE_GET_RANDOM_DOUBLE
#define DUK_USE_DATE_GET_LOCAL_TZOFFSET(time) 0
#define DUK_USE_DATE_GET_NOW(ctx) read_clock()
#define DUK_USE_GET_MONOTONIC_TIME(ctx) read_clock()
#define DUK_USE_GET_RANDOM_DOUBLE(udata) read_random()

/* The counts tell which objects are shared. */
#define DUK_USE_DOUBLE_LINKED_HEAP
#define DUK_USE_REFERENCE_COUNTING

/* Errors have their texts and places. */
#undef DUK_USE_PARANOID_ERRORS
#define DUK_USE_AUGMENT_ERROR_CREATE
#define DUK_USE_FUNC_FILENAME_PROPERTY
#define DUK_USE_PC2LINE
#define DUK_USE_PROVIDE_DEFAULT_ALLOC_FUNCTIONS
#define DUK_USE_VERBOSE_ERRORS

/* duk_push_heapptr() names this even without finalizers.  Firmware links because it drops that function. */
#if !defined(DUK_USE_FINALIZER_SUPPORT)
#define DUK_HEAP_REMOVE_FROM_FINALIZE_LIST(heap, header) ((void) 0)
#endif
