/* Transpiled text says in comments which file and lines the user typed, as #line does in C, and the compiler counts
 * those.  Functions at line 0 get no file and no lines, so errors blame their callers.  Only engines that compile on
 * the build machine have this.  No line is added, since tracebacks show the engine's line numbers.
 */

//@ find
DUK_INTERNAL_DECL void duk_lexer_initctx(duk_lexer_ctx *lex_ctx);
//@ replace
DUK_INTERNAL_DECL void duk_lexer_initctx(duk_lexer_ctx *lex_ctx); static duk_int_t duk__line_at(const duk_lexer_ctx *lex_ctx, const duk_uint8_t *p, duk_int_t line); static void duk__take_file_name(duk_hthread *thr, const duk_lexer_ctx *lex_ctx);

//@ in duk__fill_lexer_buffer
//@ find
cp->line = input_line;
//@ replace
cp->line = input_line = duk__line_at(lex_ctx, p, input_line);

//@ find
cp->line = lex_ctx->input_line;
//@ replace
cp->line = lex_ctx->input_line = duk__line_at(lex_ctx, lex_ctx->input + lex_ctx->input_offset, lex_ctx->input_line);

//@ find
DUK_ASSERT(pt->line >= 1);
//@ replace
DUK_ASSERT(pt->line >= 0);

//@ in duk__js_compile_raw
//@ find
h_filename = duk_get_hstring(thr, -1);
//@ replace
duk__take_file_name(thr, &comp_ctx->lex); h_filename = duk_get_hstring(thr, -1);

//@ in duk__convert_to_func_template
//@ find
#if defined(DUK_USE_PC2LINE)
	if (1) {
//@ replace
#if defined(DUK_USE_PC2LINE)
	if (comp_ctx->curr_token.start_line != 0) {

//@ in duk__convert_to_func_template
//@ find
if (comp_ctx->h_filename) {
//@ replace
if (comp_ctx->h_filename && comp_ctx->curr_token.start_line != 0) {

//@ append

/* The text after `word`, if the input has that word at `p`. */
static const duk_uint8_t *duk__after_word(const duk_lexer_ctx *lex_ctx, const duk_uint8_t *p, const char *word) {
	for (; *word != '\0'; word++, p++) {
		if (p >= lex_ctx->input + lex_ctx->input_length || *p != (duk_uint8_t) *word) {
			return NULL;
		}
	}
	return p;
}

static duk_int_t duk__line_at(const duk_lexer_ctx *lex_ctx, const duk_uint8_t *p, duk_int_t line) {
	duk_uint32_t number = 0;

	p = duk__after_word(lex_ctx, p, "/*@line ");
	if (p == NULL) {
		return line;
	}
	for (; p < lex_ctx->input + lex_ctx->input_length && *p >= '0' && *p <= '9'; p++) {
		number = number * 10 + (duk_uint32_t) (*p - '0');
	}
	return (duk_int_t) (number & 0xffffff);
}

/* The directive ends the first line, which may begin with a module's wrapper.  It replaces the name on the stack. */
static void duk__take_file_name(duk_hthread *thr, const duk_lexer_ctx *lex_ctx) {
	const duk_uint8_t *name = NULL;
	const duk_uint8_t *p = lex_ctx->input;

	for (; p < lex_ctx->input + lex_ctx->input_length && *p != '\n'; p++) {
		name = name != NULL ? name : duk__after_word(lex_ctx, p, "//@file ");
	}
	if (name != NULL) {
		duk_push_lstring(thr, (const char *) name, (duk_size_t) (p - name));
		duk_replace(thr, -2);
	}
}
