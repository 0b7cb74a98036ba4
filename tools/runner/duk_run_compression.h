/* The largest region that compressed pointers reach, or 0, and the static RAM that they take. */
#if !defined(DUK_RUN_COMPRESSION_H_INCLUDED)
#define DUK_RUN_COMPRESSION_H_INCLUDED

#include "duk_alloc_pool.h"

#if defined(DUK_USE_HEAPPTR16) && defined(DUK_USE_ROM_OBJECTS)
#define COMPRESSED_REACH ((DUK__POOL_ROM_FIRST - 1) * 4UL)
#define COMPRESSION_STATIC_BYTES (DUK__POOL_ROM_STATIC_BYTES + sizeof(duk_alloc_pool_ptrcomp_base))
#elif defined(DUK_USE_HEAPPTR16)
#define COMPRESSED_REACH (0xffffUL * 4)
#define COMPRESSION_STATIC_BYTES sizeof(duk_alloc_pool_ptrcomp_base)
#else
#define COMPRESSED_REACH 0UL
#define COMPRESSION_STATIC_BYTES 0u
#endif

#endif
