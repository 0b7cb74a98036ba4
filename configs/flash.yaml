# For scripts that run from flash.  Apply it after low_memory, ptrcomp and rom.
# It brings back the parts of stock Duktape that cost flash, and little or no heap.

DUK_USE_LIGHTFUNC_BUILTINS: false

# Errors have their texts, files, lines and tracebacks.
DUK_USE_VERBOSE_ERRORS: true
DUK_USE_VERBOSE_EXECUTOR_ERRORS: true
DUK_USE_PARANOID_ERRORS: false
DUK_USE_AUGMENT_ERROR_CREATE: true
DUK_USE_AUGMENT_ERROR_THROW: true
DUK_USE_ERRCREATE: true
DUK_USE_ERRTHROW: true
DUK_USE_TRACEBACKS: true
DUK_USE_FUNC_FILENAME_PROPERTY: true
DUK_USE_PC2LINE: true
DUK_USE_FATAL_MAXLEN: 128

# 8,192 of the 16-bit pointer codes for flash, enough for about 1,500 functions.  The heap can have 224 KiB.
DUK_USE_ROM_PTRCOMP_FIRST: 57344

# Objects and arrays grow in small steps.
DUK_USE_HOBJECT_ENTRY_MINGROW_ADD: 16
DUK_USE_HOBJECT_ARRAY_MINGROW_ADD: 16
