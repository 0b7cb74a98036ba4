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

# A full object or array grows by an eighth and one entry; stock Duktape adds two.
DUK_USE_HOBJECT_ENTRY_MINGROW_ADD: 8
DUK_USE_HOBJECT_ARRAY_MINGROW_ADD: 8

# Each kind of recursion ends in a RangeError within 32 KiB of C stack on a Cortex-M3 at -Os.
# In the engine of `build`, a regular expression can take 34 KiB.
# Calls from one script function to another take no C stack, and these do not limit them.
DUK_USE_NATIVE_CALL_RECLIMIT: 48
DUK_USE_REGEXP_EXECUTOR_RECLIMIT: 512
DUK_USE_REGEXP_COMPILER_RECLIMIT: 128
DUK_USE_COMPILER_RECLIMIT: 96
DUK_USE_JSON_DEC_RECLIMIT: 128
DUK_USE_JSON_ENC_RECLIMIT: 128
DUK_USE_CBOR_DEC_RECLIMIT: 128
DUK_USE_CBOR_ENC_RECLIMIT: 128

# A collection can come on top of any of them.  Past this depth it makes another pass, and throws nothing.
DUK_USE_MARK_AND_SWEEP_RECLIMIT: 32
