/* Compiles the scripts, and runs the set-up of those that are prerun.  Part of heap_dump.c.
 *
 * The input is a series of a line "KIND NAME_BYTES TEXT_BYTES FIRST SECOND", the name and the text:
 *
 * - s, m: Compile a script, or a module in its wrapper.  Modules are numbered from 1, and get their names if
 *   FIRST is not 0.
 * - l: In module FIRST, the id NAME means module SECOND.
 * - n: Define NAME, such as "console.log", as a function of the board with FIRST arguments and magic SECOND.
 * - p: Run a script.
 * - r: Require the id NAME.
 */
#include "duk_pool_require.c" /* NOLINT(bugprone-suspicious-include): set-up uses the device's require() */

typedef struct request {
	char kind;
	int index;
	const char *name;
	const char *text;
	size_t text_size;
	int first;
	int second;
	duk_hobject *made; /* a template or a function, which the value stack keeps */
	struct request *next;
} request;

static request *requests;
static const request *current_request;

static const request *request_that_made(const duk_hobject *object) {
	const request *each = requests;

	while (each != NULL && each->made != object) {
		each = each->next;
	}
	return each;
}

int duk__pool_find_module(int from, const char *id) {
	for (const request *each = requests; each != NULL; each = each->next) {
		if (each->kind == 'l' && each->first == from && strcmp(each->name, id) == 0) {
			return each->second;
		}
	}
	return 0;
}

static const request *module_numbered(int number) {
	const request *each = requests;

	while (each->kind != 'm' || --number > 0) {
		each = each->next;
	}
	return each;
}

const char *duk__pool_module_name(int module) {
	return module_numbered(module)->first ? module_numbered(module)->name : NULL;
}

void duk__pool_compile_module(duk_context *ctx) {
	duk_compile(ctx, DUK_COMPILE_FUNCTION);
}

void duk__pool_push_numbered_module(duk_context *ctx, int module) {
	duk_hcompfunc *program = (duk_hcompfunc *) module_numbered(module)->made;
	duk_hobject *wrapper = *DUK_HCOMPFUNC_GET_FUNCS_BASE(ctx->heap, program);
	duk_hobject *scope = ctx->builtins[DUK_BIDX_GLOBAL_ENV];

	duk_js_push_closure(ctx, (duk_hcompfunc *) wrapper, scope, scope, 1);
}

/* The innermost line of a script that is running, or 0. */
static unsigned long current_line(duk_hthread *running, duk_hstring **file) {
	for (duk_activation *call = running->callstack_curr; call != NULL; call = call->parent) {
		duk_hobject *function = DUK_ACT_GET_FUNC(call);
		duk_tval *name =
			function != NULL && DUK_HOBJECT_IS_COMPFUNC(function)
				? duk_hobject_find_entry_tval_ptr_stridx(running->heap, function, DUK_STRIDX_FILE_NAME)
				: NULL;
		if (name != NULL && DUK_TVAL_IS_STRING(name)) {
			*file = DUK_TVAL_GET_STRING(name);
			duk_require_stack(running, 2);
			duk_push_hobject(running, function);
			duk_uint_fast32_t pc = duk_hthread_get_act_prev_pc(running, call);
			unsigned long line = (unsigned long) duk_hobject_pc2line_query(running, -1, pc);
			duk_pop(running);
			return line;
		}
	}
	return 0;
}

static void put_place(const duk_hstring *file, unsigned long line) {
	if (line != 0) {
		put_bytes("file", DUK_HSTRING_GET_DATA(file), DUK_HSTRING_GET_BYTELEN(file));
		put(",\"line\":%lu", line);
	}
}

/* Ends the program, so that no script can catch the refusal and go on without the board. */
static duk_ret_t call_board(duk_context *ctx) {
	duk_hstring *file = NULL;
	unsigned long line = current_line(ctx, &file);

	put("{\"failed\":%d,\"calls\":\"%s\"", current_request->index,
	    request_that_made(DUK_ACT_GET_FUNC(ctx->callstack_curr))->name);
	put_place(file, line);
	put("}\n");
	exit(ferror(output) | fclose(output) ? EXIT_FAILURE : EXIT_SUCCESS);
}

static void note_reading(const char *what) {
	static const char *last_what;
	static const duk_hstring *last_file;
	static unsigned long last_line;
	duk_hstring *file = NULL;
	unsigned long line = current_line(thread->heap->curr_thread, &file);

	if (line != 0 && (what != last_what || file != last_file || line != last_line)) {
		put("{\"reads\":\"%s\"", what);
		put_place(file, line);
		put("}\n");
	}
	last_what = what;
	last_file = file;
	last_line = line;
}

/* It moves, so that a loop which waits for it ends. */
static double read_clock(void) {
	static double milliseconds;

	note_reading("the clock");
	return milliseconds++;
}

static double read_random(void) {
	static unsigned long long state = 1;
	duk_hobject *caller = DUK_ACT_GET_FUNC(thread->heap->curr_thread->callstack_curr);

	/* sort() also asks, for its pivots. */
	if (caller == NULL || ((duk_hnatfunc *) caller)->func == duk_bi_math_object_random) {
		note_reading("Math.random()");
	}
	state = state * 6364136223846793005ULL + 1442695040888963407ULL;
	return (double) (state >> 11) / 9007199254740992.0;
}

/* Leaves the function on the value stack. */
static void define_native(duk_context *ctx, const request *native) {
	const char *dot = strchr(native->name, '.');
	int is_require = strcmp(native->name, "require") == 0;
	duk_idx_t function = duk_push_c_function(ctx, is_require ? duk__pool_require : call_board, native->first);

	duk_set_magic(ctx, -1, native->second);
	duk_push_global_object(ctx);
	if (dot != NULL && !duk_get_prop_lstring(ctx, -1, native->name, (duk_size_t) (dot - native->name))) {
		duk_push_object(ctx);
		duk_dup_top(ctx);
		duk_put_global_lstring(ctx, native->name, (duk_size_t) (dot - native->name));
	}
	duk_dup(ctx, function);
	duk_put_prop_string(ctx, -2, dot != NULL ? dot + 1 : native->name);
	duk_set_top(ctx, function + 1);
}

static duk_ret_t serve(duk_context *ctx, void *argument) {
	const request *asked = (const request *) argument;

	if (asked->kind == 'n') {
		define_native(ctx, asked);
	} else if (asked->kind == 'r') {
		duk_push_c_function(ctx, duk__pool_require, 1);
		duk_push_string(ctx, asked->name);
		duk_call(ctx, 1);
	} else if (asked->kind == 'p') {
		duk_push_string(ctx, asked->name);
		duk_compile_lstring_filename(ctx, 0, asked->text, asked->text_size);
		duk_push_global_object(ctx);
		duk_call_method(ctx, 0);
	} else if (asked->kind != 'l') {
		duk_push_string(ctx, asked->name);
		duk_js_compile(ctx, (const duk_uint8_t *) asked->text, asked->text_size, 0);
	}
	return strchr("smn", asked->kind) != NULL;
}

static const char *read_text(FILE *input, size_t size) {
	char *text = (char *) calloc(size + 1, 1);

	if (text == NULL || fread(text, 1, size, input) != size) {
		abort();
	}
	return text;
}

static void read_requests(FILE *input) {
	request **end = &requests;
	char line[96];

	for (int index = 0; fgets(line, sizeof(line), input) != NULL; index++) {
		char *at = line + 1;
		size_t name_size = strtoul(at, &at, 10);
		request *read = (request *) calloc(1, sizeof(*read));
		if (read == NULL) {
			abort();
		}
		read->kind = line[0];
		read->index = index;
		read->text_size = strtoul(at, &at, 10);
		read->first = (int) strtol(at, &at, 10);
		read->second = (int) strtol(at, &at, 10);
		read->name = read_text(input, name_size);
		read->text = read_text(input, read->text_size);
		*end = read;
		end = &read->next;
	}
}

/* What was thrown is on top of the value stack. */
static void put_error(void) {
	duk_size_t size;

	put("{\"failed\":%d", current_request->index);
	if (duk_is_error(thread, -1)) {
		(void) duk_get_prop_string(thread, -1, "fileName");
		(void) duk_get_prop_string(thread, -2, "lineNumber");
		put_place(duk_get_hstring(thread, -2), duk_is_string(thread, -2) ? duk_get_uint(thread, -1) : 0);
		duk_pop_2(thread);
	}
	const char *text = duk_safe_to_lstring(thread, -1, &size);
	put_bytes("reason", text, size);
	put("}\n");
}

static int serve_requests(void) {
	for (request *each = requests; each != NULL; each = each->next) {
		current_request = each;
		duk_require_stack(thread, DUK_API_ENTRY_STACK);
		if (duk_safe_call(thread, serve, each, 0, 1) != DUK_EXEC_SUCCESS) {
			put_error();
			return 0;
		}
		each->made = duk_get_hobject(thread, -1);
	}
	return 1;
}
