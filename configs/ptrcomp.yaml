# 16-bit heap pointers and header fields.  Apply it after low_memory.yaml.
# Limits: one heap, in at most 256 KiB; strings and buffers under 64 KiB.

# `configure` wires the two compression macros to the allocator.
DUK_USE_HEAPPTR16: true
DUK_USE_STRTAB_PTRCOMP: true

DUK_USE_REFCOUNT16: true
DUK_USE_REFCOUNT32: false
DUK_USE_STRHASH16: true
DUK_USE_STRLEN16: true
DUK_USE_BUFLEN16: true
DUK_USE_OBJSIZES16: true
DUK_USE_HOBJECT_HASH_PART: false

# A string that does not store its length in characters must work it out on demand.
DUK_USE_HSTRING_CLEN: false
DUK_USE_HSTRING_LAZY_CLEN: true
