# Built-in strings and objects in flash.  Apply it last, to sources that Duktape's
# own tools/configure.py prepared with --rom-support.  Built-ins become read-only.

DUK_USE_ROM_STRINGS: true
DUK_USE_ROM_OBJECTS: true

# Scripts get an empty, writable global object that inherits from the one in flash.
DUK_USE_ROM_GLOBAL_INHERIT: true
DUK_USE_ROM_GLOBAL_CLONE: false

# The strings in flash were generated with this field.
DUK_USE_HSTRING_ARRIDX: false
