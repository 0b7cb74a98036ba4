/* Each thread has a table of all built-ins: 200 bytes, which each collection marks.  Only its first two entries can
 * differ between threads, the global object and its scope.  The rest are read from the image.
 */

//@ find
duk_hobject *builtins[DUK_NUM_BUILTINS];
//@ replace
#define DUK__OWN_BUILTINS (DUK_BIDX_GLOBAL_ENV + 1)
#define DUK__SHARED_BUILTINS ((duk_hobject **) DUK_LOSE_CONST(duk_rom_builtins_bidx))
#define DUK__BUILTIN(thr, index) ((index) < DUK__OWN_BUILTINS ? (thr)->builtins : DUK__SHARED_BUILTINS)[index]
	duk_hobject *builtins[DUK__OWN_BUILTINS];

//@ find all
i < DUK_NUM_BUILTINS; i++
//@ replace
i < DUK__OWN_BUILTINS; i++

//@ find
js_ctx->thr->builtins[...]
//@ replace
DUK__BUILTIN(js_ctx->thr, ...)

//@ find
obj->builtins[...]
//@ replace
DUK__BUILTIN(obj, ...)

//@ find all
thr->builtins[...]
//@ replace
DUK__BUILTIN(thr, ...)
