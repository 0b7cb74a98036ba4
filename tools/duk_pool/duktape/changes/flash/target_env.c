/* Duktape.env describes the target, so only the target's compiler knows its text. */

//@ find
duk_push_string(thr,
/* Endianness indicator */...DUK_USE_COMPILER_STRING);
...
#endif /* DUK_USE_ROM_OBJECTS */
//@ after

duk_ret_t duk__flash_get_env(duk_context *thr) {
	duk_push_string(thr,
	/* Endianness indicator */...DUK_USE_COMPILER_STRING);
	return 1;
}
