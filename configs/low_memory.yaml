# The least RAM that the stock amalgamation allows without pointer compression.
# Scripts run slower, and can tell the difference:
# - Errors that Duktape throws have a number for a message, and no error has a stack, a line or a file name.
#   Duktape.errCreate and Duktape.errThrow are never called.
# - Built-in functions have no properties of their own and take no new ones, their names are made up, and all can be
#   called with `new`: `new Math.abs(1)` works.

# Built-in functions become 8-byte values instead of heap objects: the largest saving.
DUK_USE_LIGHTFUNC_BUILTINS: true

# Blocks are aligned to 4 where no instruction needs more. These 32-bit CPUs have one that needs 8:
# - ARMv5, and ARMv6 in its ARMv5 mode: LDRD and STRD.
# - ARM with NEON: compilers tell VLD1 and VST1 that the address is a multiple of 8.
# - RISC-V with the D, Zilsd or vector extensions: 64-bit loads and stores.
DUK_USE_ALIGN_BY:
  verbatim: |
    #if defined(__ARM_ARCH_5TE__) || defined(__ARM_ARCH_5TEJ__) || defined(__ARM_NEON) || defined(__ARM_NEON__)
    #define DUK_USE_ALIGN_BY 8
    #elif (defined(__ARM_ARCH) && __ARM_ARCH == 5) || (defined(__TARGET_ARCH_ARM) && __TARGET_ARCH_ARM == 5)
    #define DUK_USE_ALIGN_BY 8
    #elif defined(__ARM_ARCH) && __ARM_ARCH == 6 && defined(__ARM_ARCH_ISA_ARM) && !defined(__ARM_FEATURE_UNALIGNED)
    #define DUK_USE_ALIGN_BY 8
    #elif defined(__riscv_zilsd) || defined(__riscv_vector) || (defined(__riscv_flen) && __riscv_flen > 32)
    #define DUK_USE_ALIGN_BY 8
    #elif defined(__arm__) || defined(__i386__) || defined(__XTENSA__) || defined(__ICCARM__)
    #define DUK_USE_ALIGN_BY 4
    #elif defined(__riscv_xlen) && __riscv_xlen == 32
    #define DUK_USE_ALIGN_BY 4
    #else
    #define DUK_USE_ALIGN_BY 8
    #endif

# A fixed string table never needs room for two copies.
DUK_USE_STRTAB_MINSIZE: 128
DUK_USE_STRTAB_MAXSIZE: 128
DUK_USE_STRTAB_SHRINK_LIMIT: 0
DUK_USE_STRTAB_GROW_LIMIT: 65536

# Nothing is kept in reserve or cached.
DUK_USE_CACHE_ACTIVATION: false
DUK_USE_CACHE_CATCHER: false
DUK_USE_LITCACHE_SIZE: false
DUK_USE_VALSTACK_GROW_SHIFT: false
DUK_USE_VALSTACK_SHRINK_CHECK_SHIFT: false
DUK_USE_VALSTACK_SHRINK_SLACK_SHIFT: false
DUK_USE_LEXER_SLIDING_WINDOW: false

# Smaller strings, objects and functions.
DUK_USE_HSTRING_ARRIDX: false
DUK_USE_HOBJECT_HASH_PROP_LIMIT: 64
DUK_USE_HOBJECT_ARRAY_ABANDON_MINSIZE: 32
DUK_USE_FUNC_FILENAME_PROPERTY: false
DUK_USE_PC2LINE: false

# Errors carry a type, but no built-in message or traceback.
DUK_USE_AUGMENT_ERROR_CREATE: false
DUK_USE_AUGMENT_ERROR_THROW: false
DUK_USE_ERRCREATE: false
DUK_USE_ERRTHROW: false
DUK_USE_TRACEBACKS: false
DUK_USE_VERBOSE_ERRORS: false
DUK_USE_VERBOSE_EXECUTOR_ERRORS: false
DUK_USE_PARANOID_ERRORS: true
DUK_USE_FATAL_MAXLEN: 64

# Less flash.
DUK_USE_PREFER_SIZE: true
DUK_USE_EXEC_PREFER_SIZE: true
DUK_USE_FAST_REFCOUNT_DEFAULT: false
DUK_USE_ARRAY_FASTPATH: false
DUK_USE_ARRAY_PROP_FASTPATH: false
DUK_USE_BASE64_FASTPATH: false
DUK_USE_HEX_FASTPATH: false
DUK_USE_IDCHAR_FASTPATH: false
DUK_USE_JSON_DECNUMBER_FASTPATH: false
DUK_USE_JSON_DECSTRING_FASTPATH: false
DUK_USE_JSON_EATWHITE_FASTPATH: false
DUK_USE_JSON_QUOTESTRING_FASTPATH: false
DUK_USE_REGEXP_CANON_BITMAP: false
