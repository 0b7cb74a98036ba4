# Fewer instructions, for 5 KB of flash.  Apply it last.  `build` does.
#
# With the built-ins in RAM, that is without `rom`, Duktape's own text is compiled, and two things differ:
# - The fast paths for arrays ignore elements that an array inherits, and push() and pop() a length that is read-only.
# - JSON.stringify() prints integers with "%lld", which the C library must have.  newlib-nano does not.

# An index need not become a string.
DUK_USE_ARRAY_FASTPATH: true
DUK_USE_ARRAY_PROP_FASTPATH: true

# Integers of up to 48 bits are not doubles, which most microcontrollers compute in software.
DUK_USE_FASTINT: true

# A collection takes less C stack: about 50 bytes a level.  Past this depth it makes another pass.
DUK_USE_MARK_AND_SWEEP_RECLIMIT: 8
