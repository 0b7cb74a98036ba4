/* The image is compiled apart from the engine, and needs its structs without its code.
 * The functions that the other changes call come last, where they can use the engine's own.
 */

//@ find
#endif /* DUK_INTERNAL_H_INCLUDED */
//@ after
#include "duk_pool_flash_internal.h"
#if !defined(DUK__FLASH_DECLARATIONS_ONLY)

//@ append

#line 1 "duk_pool_flash_engine.h"
#include "duk_pool_flash_engine.h"
#endif
