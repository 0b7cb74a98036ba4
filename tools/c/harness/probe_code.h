/* Probes of the compiler and the executor: which code exists, which runs, and where it is now. */
#include "places.h"

uint64_t run_steps;

double work_done(void) {
	return (double) (requests + run_steps + property_accesses);
}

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

static void probe_compiled(duk_compiler_ctx *compiler, duk_hcompfunc *function) {
	duk_hthread *thr = compiler->thr;
	duk_compiler_func *source = &compiler->curr_func;
	size_t count = instruction_count(compiler);
	uint32_t *lines = add_function((const uint32_t *) DUK_HCOMPFUNC_GET_CODE_BASE(thr->heap, function), count,
	                               file_being_compiled, source->is_function ? text_of(source->h_name) : "");

	if (lines != NULL) {
		memcpy(lines, draft_lines(compiler), count * sizeof(*lines));
	}
	/* A module's wrapper gets here twice, and only one of the two can run.  scripts.c names unused modules.
	 */
	if (compiler->recursion_depth == 0) {
		note_function_ran((const uint32_t *) DUK_HCOMPFUNC_GET_CODE_BASE(thr->heap, function));
	}
	if (job.lists_names) {
		report_names(thr->heap, function, file_being_compiled);
	}
}

/* NULL for a native function. */
static const uint32_t *code_of(duk_hthread *thr, duk_activation *call) {
	duk_hobject *function = DUK_ACT_GET_FUNC(call);

	DUK_UNREF(thr);
	if (function == NULL || !DUK_HOBJECT_IS_COMPFUNC(function)) {
		return NULL;
	}
	return (const uint32_t *) DUK_HCOMPFUNC_GET_CODE_BASE(thr->heap, (duk_hcompfunc *) function);
}

static void probe_executing(duk_hthread *thr) {
	run_steps++;
	if (job.lists_names) {
		note_function_ran(code_of(thr, thr->callstack_curr));
	}
}

place current_place(duk_hthread *thr) {
	for (; thr != NULL; thr = thr->resumer) {
		for (duk_activation *call = thr->callstack_curr; call != NULL; call = call->parent) {
			const uint32_t *code = code_of(thr, call);
			int is_in_executor = call == thr->callstack_curr && thr->ptr_curr_pc != NULL;
			const uint32_t *next = (const uint32_t *) (is_in_executor ? *thr->ptr_curr_pc : call->curr_pc);
			if (code != NULL && next != NULL) {
				place where = place_of_instruction(code, next > code ? next - 1 : code);
				if (where.file != NULL) {
					return where;
				}
			}
		}
	}
	return (place){NULL, "", 0};
}
