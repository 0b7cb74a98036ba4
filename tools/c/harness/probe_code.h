/* Probes of the compiler: which functions exist, and the line of each instruction. */
#include "origins.h"
#include "places.h"

static const char *text_of(const duk_hstring *string) {
	return string == NULL ? "" : (const char *) DUK_HSTRING_GET_DATA(string);
}

static void report_names(duk_heap *heap, duk_hcompfunc *function, const job_file *file) {
	duk_tval *end = DUK_HCOMPFUNC_GET_CONSTS_END(heap, function);

	DUK_UNREF(heap);
	for (duk_tval *constant = DUK_HCOMPFUNC_GET_CONSTS_BASE(heap, function); constant < end; constant++) {
		if (DUK_TVAL_IS_STRING(constant)) {
			begin_record(file != NULL && file->kind == STAND_IN ? "stand_in_name" : "name");
			add_text(text_of(DUK_TVAL_GET_STRING(constant)));
		}
	}
}

static size_t instruction_count(duk_compiler_ctx *compiler) {
	return DUK_BW_GET_SIZE(compiler->thr, &compiler->curr_func.bw_code) / sizeof(duk_compiler_instr);
}

/* The lines of the function being compiled, with room for each of its instructions so far.  The compiler
 * keeps none without DUK_USE_PC2LINE.  Functions that enclose each other differ in their value stack slots.
 */
static uint32_t *draft_lines(duk_compiler_ctx *compiler) {
	static struct draft {
		struct draft *next;
		duk_idx_t slot;
		size_t room;
		uint32_t *lines;
	} * drafts;
	struct draft *draft = drafts;

	while (draft != NULL && draft->slot != compiler->curr_func.consts_idx) {
		draft = draft->next;
	}
	if (draft == NULL) {
		draft = (struct draft *) lasting_memory(sizeof(*draft));
		*draft = (struct draft){drafts, compiler->curr_func.consts_idx, 0, NULL};
		drafts = draft;
	}
	if (draft->lines == NULL || draft->room < instruction_count(compiler)) {
		size_t room = 2 * instruction_count(compiler) + 64;
		uint32_t *lines = (uint32_t *) lasting_memory(room * sizeof(*lines));
		if (draft->lines != NULL) {
			memcpy(lines, draft->lines, draft->room * sizeof(*lines));
			free(draft->lines);
		}
		draft->lines = lines;
		draft->room = room;
	}
	return draft->lines;
}

/* Most instructions are appended; a jump may be inserted. */
static void probe_emitted(duk_compiler_ctx *compiler, const duk_compiler_instr *instruction) {
	const duk_compiler_instr *first =
		(void *) DUK_BW_GET_BASEPTR(compiler->thr, &compiler->curr_func.bw_code);
	size_t index = (size_t) (instruction - first);
	duk_int_t line = compiler->prev_token.start_line;

	if (file_being_compiled != NULL) {
		uint32_t *lines = draft_lines(compiler);
		memmove(lines + index + 1, lines + index, (instruction_count(compiler) - index - 1) * sizeof(*lines));
		lines[index] = (uint32_t) (line != 0 ? line : compiler->curr_token.start_line);
	}
}

/* Whether the function takes no arguments and only returns a variable, or a property of one. */
static int is_plain_getter(duk_compiler_ctx *compiler, const uint32_t *code, size_t count) {
	static const uint8_t plain_operations[] = {DUK_OP_GETVAR, DUK_OP_GETPROP_RC, DUK_OP_GETPROP_RR,
	                                           DUK_OP_RETREG, DUK_OP_RETUNDEF};

	for (size_t i = 0; i < count; i++) {
		if (memchr(plain_operations, (int) DUK_DEC_OP(code[i]), sizeof(plain_operations)) == NULL) {
			return 0;
		}
	}
	return DUK_DEC_OP(code[0]) == DUK_OP_GETVAR &&
	       duk_get_length(compiler->thr, compiler->curr_func.argnames_idx) == 0;
}

static void note_inner_functions(duk_heap *heap, duk_hcompfunc *function) {
	duk_hobject **end = DUK_HCOMPFUNC_GET_FUNCS_END(heap, function);

	DUK_UNREF(heap);
	for (duk_hobject **inner = DUK_HCOMPFUNC_GET_FUNCS_BASE(heap, function); inner < end; inner++) {
		note_inner_function((const uint32_t *) DUK_HCOMPFUNC_GET_CODE_BASE(heap, function),
		                    (const uint32_t *) DUK_HCOMPFUNC_GET_CODE_BASE(heap, (duk_hcompfunc *) *inner));
	}
}

static void probe_compiled(duk_compiler_ctx *compiler, duk_hcompfunc *function) {
	duk_hthread *thr = compiler->thr;
	duk_compiler_func *source = &compiler->curr_func;
	size_t count = instruction_count(compiler);
	const uint32_t *code = (const uint32_t *) DUK_HCOMPFUNC_GET_CODE_BASE(thr->heap, function);
	uint32_t *lines =
		add_function(code, count, file_being_compiled, source->is_function ? text_of(source->h_name) : "",
	                 is_plain_getter(compiler, code, count));
	const char *buffer = (const char *) DUK_HCOMPFUNC_GET_DATA(thr->heap, function);

	origin_of(buffer)->code_offset = (size_t) ((const char *) code - buffer);
	if (lines != NULL) {
		memcpy(lines, draft_lines(compiler), count * sizeof(*lines));
	}
	if (job.lists_names) {
		note_inner_functions(thr->heap, function);
		report_names(thr->heap, function, file_being_compiled);
	}
}
