# Less flash, for errors that carry a type but no built-in message, file, line or traceback.  Apply it after flash.
# `e.message` of an error that the engine throws is then a number.

DUK_USE_VERBOSE_ERRORS: false
DUK_USE_VERBOSE_EXECUTOR_ERRORS: false
DUK_USE_PARANOID_ERRORS: true
DUK_USE_AUGMENT_ERROR_CREATE: false
DUK_USE_AUGMENT_ERROR_THROW: false
DUK_USE_ERRCREATE: false
DUK_USE_ERRTHROW: false
DUK_USE_TRACEBACKS: false
DUK_USE_FUNC_FILENAME_PROPERTY: false
DUK_USE_PC2LINE: false
