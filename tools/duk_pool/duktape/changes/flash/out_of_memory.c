/* With no room for an error object, Duktape throws "DoubleError: error in error handling", which hides the cause. */

//@ in duk_err_create_and_throw
//@ find
h_err = thr->builtins[DUK_BIDX_DOUBLE_ERROR];
//@ after
#if defined(DUK_USE_VERBOSE_ERRORS)
		if (DUK_STRCMP(msg, DUK_STR_ALLOC_FAILED) == 0) {
#else
		if (code == DUK_ERR_ERROR) {
#endif
			h_err = (duk_hobject *) DUK_LOSE_CONST(duk__flash_out_of_memory);
		}
