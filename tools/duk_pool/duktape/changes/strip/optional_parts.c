/* The engine reaches its optional parts through the image, so that the linker drops those that the image leaves out.
 * The C API still calls them directly: firmware that uses one gets it.
 */

//@ find
#include "duk_pool_flash_engine.h"
//@ after
#include "duk_pool_flash_stripped.h"

//@ in duk__vm_arith_binary_op
//@ find
duk__compute_exp(d1, d2)
//@ replace
DUK__FLASH_PART(thr, power, "**")(d1, d2)

//@ find
DUK_LOCAL DUK_EXEC_ALWAYS_INLINE_PERF duk_double_t duk__compute_exp(...}
//@ replace c7666a33

//@ in duk__handle_op_initenum
//@ find
duk_hobject_enumerator_create(thr, 0 /*enum_flags*/)
//@ replace
DUK__FLASH_PART(thr, start_for_in, "for-in")(thr)

//@ find
(void) DUK_SSCANF((const char *) js_ctx->p,...;
//@ replace c01613ef
voidptr = DUK__FLASH_PART(thr, scan_pointer, "dec")((const char *) js_ctx->p);

//@ note Those of the engine's own objects that nothing can reach are NULL.

//@ find
duk_rom_builtins_bidx[i]);
DUK_ASSERT(h != NULL);
//@ replace
duk_rom_builtins_bidx[i]);

//@ in duk_regexp_create_instance
//@ find
duk_push_object(thr);
//@ before
	duk__flash_need_builtin(thr, DUK_BIDX_REGEXP_PROTOTYPE, "RegExp");

//@ find
protobidx = (tmp >> 16) & 0xff;
//@ after
	duk__flash_need_builtin(thr, protobidx, flags == DUK_BUFOBJ_DATAVIEW ? "DataView" : "Buffer");
