/* Goes at the end of duk_config.h, so that Duktape sees the inline
 * duk_alloc_pool_enc16() and duk_alloc_pool_dec16().
 */
#if defined(DUK_USE_HEAPPTR16)
#include "duk_alloc_pool.h"
#endif
