/* An external buffer's length is the one 16-bit field that Duktape stores without a check. */

//@ in duk_config_buffer
//@ find
DUK_HBUFFER_EXTERNAL_SET_DATA_PTR(thr->heap, h, ptr);
//@ before
	if (len > DUK_HBUFFER_MAX_BYTELEN) {
		DUK_ERROR_RANGE(thr, DUK_STR_BUFFER_TOO_LONG);
		DUK_WO_NORETURN(return;);
	}
