# Built-in strings and objects in flash, where they are read-only.  Apply it after low_memory and ptrcomp.
# duk-pool generates their data, unless Duktape's own tool prepared the sources with --rom-support.

DUK_USE_ROM_STRINGS: true
DUK_USE_ROM_OBJECTS: true

# Scripts get an empty, writable global object that inherits from the one in flash.
DUK_USE_ROM_GLOBAL_INHERIT: true
DUK_USE_ROM_GLOBAL_CLONE: false

# Duktape's own tool generates strings without this field.
DUK_USE_HSTRING_ARRIDX: false
