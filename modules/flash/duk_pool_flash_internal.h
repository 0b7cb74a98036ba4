/* What duktape.c and the image in duk_pool_image.c know of each other.  duktape.c includes this. */

enum { DUK__FLASH_STRING_CHAINS = 256 };

typedef struct {
	const char *name;
	duk_bool_t is_module;
	const duk_hcompfunc *compiled;
} duk__flash_script;

/* Duktape's ROM code expects these three. */
extern const duk_hstring *const duk_rom_strings_lookup[DUK__FLASH_STRING_CHAINS];
extern const duk_hstring *const duk_rom_strings_stridx[DUK_HEAP_NUM_STRINGS];
extern const duk_hobject *const duk_rom_builtins_bidx[DUK_NUM_BUILTINS];

extern const struct duk__flash_image duk__flash;
extern const duk_size_t duk__flash_size;
/* Ends with a NULL name. */
extern const duk__flash_script duk__flash_scripts[];

/* The getter of Duktape.env, whose text only the target's compiler knows. */
duk_ret_t duk__flash_get_env(duk_context *ctx);

#if !defined(DUK__FLASH_DECLARATIONS_ONLY)
/* See duk_pool_flash_engine.h. */
DUK_LOCAL_DECL void duk__flash_share_code(duk_hcompfunc *closure, const duk_hcompfunc *compiled);
DUK_LOCAL_DECL void duk__flash_share_properties(duk_hobject *closure, const duk_hobject *compiled);
DUK_LOCAL_DECL duk_bool_t duk__flash_shares_properties(duk_heap *heap, duk_hobject *object);
DUK_LOCAL_DECL void duk__flash_unshare_properties(duk_hthread *thr, duk_hobject *object);
DUK_LOCAL_DECL void duk__flash_adopt_globals(duk_hthread *thr, duk_hobject *object, duk_hstring *key);
#if defined(DUK_USE_ROM_GLOBAL_CLONE) || defined(DUK_USE_ROM_GLOBAL_INHERIT)
DUK_LOCAL_DECL void duk__flash_rebind_global_names(duk_hthread *thr);
#endif
#endif
