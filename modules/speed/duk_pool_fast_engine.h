/* The fast paths, in the order in which they use each other.  This goes at the end of duktape.c. */

#if defined(DUK_USE_HEAPPTR16) && defined(DUK__POOL_BASE)
/* Elsewhere decompressing a pointer is a call, to save flash.  In these few functions it is worth its size.
 */
DUK__FAST_INLINE void *duk__fast_decompress(duk_uint_fast32_t code) {
	if (code >= DUK__POOL_ROM_FIRST) {
		return DUK_LOSE_CONST(duk_rom_compressed_pointers[code - DUK__POOL_ROM_FIRST]);
	}
	return code == 0 ? NULL : (void *) (DUK__POOL_BASE + (code << 2));
}
#define duk_alloc_pool_dec16 duk__fast_decompress
#endif

/* The harness defines these, to see which functions run and to measure a run's work. */
#if !defined(DUK__FAST_PROBE_FRAME)
#define DUK__FAST_PROBE_FRAME(thr) ((void) 0)
#define DUK__FAST_PROBE_RETURN(thr) ((void) 0)
#define DUK__FAST_PROBE_TAIL_CALL(thr) ((void) 0)
#define DUK__FAST_PROBE_BOUND_CALL(function) ((void) 0)
#define DUK__FAST_PROBE_JUMP() ((void) 0)
#define DUK__FAST_PROBE_PROPERTY() ((void) 0)
/* True if all calls and returns are left to Duktape. */
#define DUK__FAST_PROBE_TAKES_CALLS 0
#endif

/* clang-format off */
#include "duk_pool_fast_values.h"
#include "duk_pool_fast_properties.h"
#if defined(DUK__FAST_EXECUTOR)
#include "duk_pool_fast_typed_arrays.h"
#include "duk_pool_fast_objects.h"
#include "duk_pool_fast_collector.h"
#include "duk_pool_fast_scopes.h"
#include "duk_pool_fast_calls.h"
#include "duk_pool_fast_arrays.h"
#include "duk_pool_fast_text.h"
#include "duk_pool_fast_executor.h"
#endif
/* clang-format on */

#undef duk_alloc_pool_dec16
