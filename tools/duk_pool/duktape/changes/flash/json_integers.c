/* With DUK_USE_FASTINT, JSON would print integers with "%lld", which small C libraries such as newlib-nano lack. */

//@ find
duk_int64_t v; /* Fastint range is signed 48-bit...DUK__EMIT_CSTR(js_ctx, (const char *) buf);
//@ replace f5508f53
duk_push_tval(js_ctx->thr, tv);
	duk_numconv_stringify(js_ctx->thr, 10, 0, 0);
	DUK__EMIT_CSTR(js_ctx, duk_get_string(js_ctx->thr, -1));
	duk_pop_unsafe(js_ctx->thr);
