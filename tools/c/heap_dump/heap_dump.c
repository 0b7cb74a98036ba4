/* heap_dump INPUT OUTPUT [SEED]: does what INPUT asks in a live heap (see set_up.h), and lists that heap.
 *
 * OUTPUT gets one JSON object a line, for image/heap_dump.py.  Heap values appear as their addresses, and
 * bytes in hexadecimal.  SEED is that of string hashes.  Without it, the heap is not listed, and OUTPUT only
 * tells of a request that failed.  That is how the tool checks the syntax of a script.
 */
static double read_clock(void);
static double read_random(void);

#include "duktape.c" /* NOLINT(bugprone-suspicious-include): the heap's structs are private to it */

#include <stdio.h>
#include <stdlib.h>

#define put(...) ((void) fprintf(output, __VA_ARGS__))

static FILE *output;
static duk_hthread *thread;

static unsigned long long address(const void *pointer) {
	return (unsigned long long) (duk_uintptr_t) pointer;
}

static void put_bytes(const char *field, const void *bytes, size_t count) {
	put(",\"%s\":\"", field);
	for (size_t i = 0; i < count; i++) {
		put("%02x", ((const unsigned char *) bytes)[i]);
	}
	put("\"");
}

#include "set_up.h"

/* The function's place in Duktape's table of built-in functions. */
static int native_index(duk_c_function function) {
	int index = 0;

	while (duk_bi_native_functions[index] != function) {
		index++;
	}
	return index;
}

static void put_value(duk_tval *value) {
	duk_double_union number;

	if (DUK_TVAL_IS_HEAP_ALLOCATED(value)) {
		put("%llu", address(DUK_TVAL_GET_HEAPHDR(value)));
	} else if (DUK_TVAL_IS_NUMBER(value)) {
		number.d = DUK_TVAL_GET_NUMBER(value);
		put("[\"number\",%lu,%lu]", (unsigned long) DUK_DBLUNION_GET_HIGH32(&number),
		    (unsigned long) DUK_DBLUNION_GET_LOW32(&number));
	} else if (DUK_TVAL_IS_LIGHTFUNC(value)) {
		put("[\"lightfunc\",%d,%u]", native_index(DUK_TVAL_GET_LIGHTFUNC_FUNCPTR(value)),
		    (unsigned int) DUK_TVAL_GET_LIGHTFUNC_FLAGS(value));
	} else if (DUK_TVAL_IS_BOOLEAN(value)) {
		put("[\"%s\"]", DUK_TVAL_GET_BOOLEAN(value) ? "true" : "false");
	} else if (DUK_TVAL_IS_POINTER(value)) {
		put("[\"pointer\"]");
	} else {
		put("[\"%s\"]", DUK_TVAL_IS_NULL(value)     ? "null"
		                : DUK_TVAL_IS_UNUSED(value) ? "unused"
		                                            : "undefined");
	}
}

static void put_values(const char *field, duk_tval *values, duk_tval *end) {
	put(",\"%s\":[", field);
	for (duk_tval *value = values; value != end; value++) {
		put("%s", value == values ? "" : ",");
		put_value(value);
	}
	put("]");
}

/* Whether it is a closure's `prototype` as the engine makes it, and nothing else refers to it. */
static int is_unused_prototype(duk_hobject *owner, const duk_hstring *key, duk_tval *value) {
	if (!DUK_HOBJECT_IS_COMPFUNC(owner) || key != DUK_HTHREAD_STRING_PROTOTYPE(thread) ||
	    !DUK_TVAL_IS_OBJECT(value)) {
		return 0;
	}
	duk_hobject *object = DUK_TVAL_GET_OBJECT(value);
	duk_uint_t attributes;
	duk_tval *constructor = duk_hobject_find_entry_tval_ptr_and_attrs(
		thread->heap, object, DUK_HTHREAD_STRING_CONSTRUCTOR(thread), &attributes);

	return DUK_HEAPHDR_GET_REFCOUNT(&object->hdr) == 1 && DUK_HOBJECT_HAS_EXTENSIBLE(object) &&
	       DUK_HOBJECT_GET_CLASS_NUMBER(object) == DUK_HOBJECT_CLASS_OBJECT &&
	       !DUK_HOBJECT_IS_PROXY(object) &&
	       object->prototype == thread->builtins[DUK_BIDX_OBJECT_PROTOTYPE] &&
	       DUK_HOBJECT_GET_ENEXT(object) == 1 && constructor != NULL && attributes == DUK_PROPDESC_FLAGS_WC &&
	       DUK_TVAL_IS_OBJECT(constructor) && DUK_TVAL_GET_OBJECT(constructor) == owner;
}

/* Each is [key, attributes, value] or [key, attributes, getter, setter]. */
static void put_properties(duk_hobject *object) {
	const char *separator = "";

	put(",\"properties\":[");
	for (duk_uint32_t i = 0; i < DUK_HOBJECT_GET_ENEXT(object); i++) {
		duk_hstring *key = DUK_HOBJECT_E_GET_KEY(thread->heap, object, i);
		duk_propvalue *slot = DUK_HOBJECT_E_GET_VALUE_PTR(thread->heap, object, i);
		if (key == NULL) {
			continue;
		}
		put("%s[%llu,%d,", separator, address(key), DUK_HOBJECT_E_GET_FLAGS(thread->heap, object, i));
		if (DUK_HOBJECT_E_SLOT_IS_ACCESSOR(thread->heap, object, i)) {
			put("%llu,%llu", address(slot->a.get), address(slot->a.set));
		} else if (is_unused_prototype(object, key, &slot->v)) {
			put("[\"unused\"]");
		} else {
			put_value(&slot->v);
		}
		put("]");
		separator = ",";
	}
	put("]");
}

/* The constant that names the variable which the instruction looks up, or -1. */
static long variable_of(const duk_instr_t *instruction) {
	unsigned long operation = DUK_DEC_OP(*instruction);

	if (operation == DUK_OP_CSVAR_CR || operation == DUK_OP_CSVAR_CC || operation == DUK_OP_DECLVAR_CR ||
	    operation == DUK_OP_DECLVAR_CC) {
		return (long) DUK_DEC_B(*instruction);
	}
	if (operation == DUK_OP_CSVAR_RR || operation == DUK_OP_CSVAR_RC || operation == DUK_OP_DECLVAR_RR ||
	    operation == DUK_OP_DECLVAR_RC) {
		/* The constant's number was too large for the field, so it went by way of a register. */
		const duk_instr_t *load = instruction - 1;
		while (DUK_DEC_OP(*load) != DUK_OP_LDCONST || DUK_DEC_A(*load) != DUK_DEC_B(*instruction)) {
			load--;
		}
		return (long) DUK_DEC_BC(*load);
	}
	int has_name = operation == DUK_OP_GETVAR || operation == DUK_OP_PUTVAR || operation == DUK_OP_DELVAR ||
	               operation == DUK_OP_TYPEOFID ||
	               (operation >= DUK_OP_PREINCV && operation <= DUK_OP_POSTDECV);
	return has_name ? (long) DUK_DEC_BC(*instruction) : -1L;
}

/* Whether it calls anything by the name `eval`, be that a global or a local variable. */
static int calls_eval(const duk_instr_t *code, size_t count) {
	for (size_t pc = 0; pc < count; pc++) {
		unsigned long operation = DUK_DEC_OP(code[pc]);
		if (operation >= DUK_OP_CALL0 && operation <= DUK_OP_CALL15 &&
		    (operation & DUK_BC_CALL_FLAG_CALLED_AS_EVAL)) {
			return 1;
		}
	}
	return 0;
}

/* Only an engine with DUK_USE_VERBOSE_ERRORS has the lookup that remembers a method's name for its errors. */
static duk_instr_t without_texts(duk_instr_t instruction) {
	unsigned long operation = DUK_DEC_OP(instruction);
	int remembers_name = operation >= DUK_OP_GETPROPC_RR && operation <= DUK_OP_GETPROPC_CC;

	return remembers_name ? instruction - DUK_OP_GETPROPC + DUK_OP_GETPROP : instruction;
}

static void put_code(duk_hcompfunc *function) {
	duk_hobject **inner = DUK_HCOMPFUNC_GET_FUNCS_BASE(thread->heap, function);
	duk_instr_t *code = DUK_HCOMPFUNC_GET_CODE_BASE(thread->heap, function);
	size_t count = DUK_HCOMPFUNC_GET_CODE_COUNT(thread->heap, function);

	put(",\"data\":%llu,\"registers\":%d,\"arguments\":%d", address(function->data), function->nregs,
	    function->nargs);
	put(",\"calls_eval\":%s", calls_eval(code, count) ? "true" : "false");
	put(",\"is_strict\":%s", DUK_HOBJECT_HAS_STRICT(&function->obj) ? "true" : "false");
	put(",\"makes_arguments\":%s", DUK_HOBJECT_HAS_CREATEARGS(&function->obj) ? "true" : "false");
#if defined(DUK_USE_DEBUGGER_SUPPORT)
	put(",\"line_range\":[%lu,%lu]", (unsigned long) function->start_line,
	    (unsigned long) function->end_line);
#endif
	put_values("constants", DUK_HCOMPFUNC_GET_CONSTS_BASE(thread->heap, function),
	           DUK_HCOMPFUNC_GET_CONSTS_END(thread->heap, function));
	put(",\"inner\":[");
	for (size_t i = 0; i < DUK_HCOMPFUNC_GET_FUNCS_COUNT(thread->heap, function); i++) {
		put("%s%llu", i == 0 ? "" : ",", address(inner[i]));
	}
	/* Each is [instruction, the same without texts, line, variable]. */
	put("],\"instructions\":[");
	duk_push_hobject(thread, &function->obj);
	for (size_t pc = 0; pc < count; pc++) {
		put("%s[%lu,%lu,%lu,%ld]", pc == 0 ? "" : ",", (unsigned long) code[pc],
		    (unsigned long) without_texts(code[pc]),
		    (unsigned long) duk_hobject_pc2line_query(thread, -1, pc), variable_of(code + pc));
	}
	duk_pop(thread);
	put("]");
}

/* A template is listed with the properties of a closure of it, since closures will share them. */
static void put_template(duk_hcompfunc *function) {
	duk_hobject *scope = thread->builtins[DUK_BIDX_GLOBAL_ENV];

	put(",\"kind\":\"template\"");
	put_code(function);
	duk_js_push_closure(thread, function, scope, scope, 1);
	put_properties(duk_get_hobject(thread, -1));
	duk_pop(thread);
}

static void put_native(duk_hnatfunc *function) {
	put(",\"kind\":\"native\",\"numbers\":[%d,%d]", function->nargs, function->magic);
	if (function->func == duk__pool_require) {
		put(",\"runtime\":\"require\"");
	} else if (function->func == call_board) {
		put(",\"runtime\":\"%s\"", request_that_made(&function->obj)->name);
	} else {
		put(",\"native\":%d", native_index(function->func));
	}
}

static void put_bound(duk_hboundfunc *function) {
	put(",\"kind\":\"bound\",\"bound\":[");
	put_value(&function->target);
	put(",");
	put_value(&function->this_binding);
	for (duk_idx_t i = 0; i < function->nargs; i++) {
		put(",");
		put_value(function->args + i);
	}
	put("]");
}

static void put_fields_of_kind(duk_hobject *object) {
	if (DUK_HOBJECT_IS_COMPFUNC(object)) {
		duk_hcompfunc *function = (duk_hcompfunc *) object;
		put(",\"kind\":\"closure\",\"links\":[%llu,%llu]", address(function->lex_env),
		    address(function->var_env));
		put_code(function);
	} else if (DUK_HOBJECT_IS_NATFUNC(object)) {
		put_native((duk_hnatfunc *) object);
	} else if (DUK_HOBJECT_IS_ARRAY(object)) {
		duk_harray *array = (duk_harray *) object;
		put(",\"kind\":\"array\",\"numbers\":[%lu,%d]", (unsigned long) array->length,
		    (int) array->length_nonwritable);
	} else if (DUK_HOBJECT_IS_OBJENV(object)) {
		duk_hobjenv *scope = (duk_hobjenv *) object;
		put(",\"kind\":\"object_scope\",\"links\":[%llu],\"numbers\":[%d]", address(scope->target),
		    (int) scope->has_this);
	} else if (DUK_HOBJECT_IS_DECENV(object)) {
		put(",\"kind\":\"scope\"");
	} else if (DUK_HOBJECT_IS_BOUNDFUNC(object)) {
		put_bound((duk_hboundfunc *) (void *) object);
	} else if (DUK_HOBJECT_IS_PROXY(object)) {
		duk_hproxy *proxy = (duk_hproxy *) object;
		put(",\"kind\":\"proxy\",\"links\":[%llu,%llu]", address(proxy->target), address(proxy->handler));
	} else {
		put(",\"kind\":\"plain\"");
	}
}

static unsigned long flags_in_flash(const duk_heaphdr *header) {
	return ((unsigned long) DUK_HEAPHDR_GET_FLAGS_RAW(header) & ~DUK_HEAPHDR_FLAG_FINALIZED) |
	       DUK_HEAPHDR_FLAG_READONLY | DUK_HEAPHDR_FLAG_REACHABLE;
}

static void put_object(duk_hobject *object) {
	duk_hstring *class_name = DUK_HOBJECT_GET_CLASS_STRING(thread->heap, object);
	duk_tval *items = DUK_HOBJECT_A_GET_BASE(thread->heap, object);

	put("{\"object\":%llu,\"class\":\"%s\",\"prototype\":%llu", address(object),
	    (const char *) DUK_HSTRING_GET_DATA(class_name), address(object->prototype));
	put(",\"flags\":%lu", flags_in_flash(&object->hdr));
	if (DUK_HOBJECT_IS_COMPFUNC(object) && ((duk_hcompfunc *) object)->lex_env == NULL) {
		put_template((duk_hcompfunc *) object);
	} else {
		put_fields_of_kind(object);
		put_properties(object);
		put_values("items", items, items + DUK_HOBJECT_GET_ASIZE(object));
	}
	put("}\n");
}

/* Its words are those that would begin a table of line numbers. */
static void put_buffer(duk_hbuffer *buffer) {
	const unsigned char *bytes = (const unsigned char *) DUK_HBUFFER_GET_DATA_PTR(thread->heap, buffer);
	size_t size = DUK_HBUFFER_GET_SIZE(buffer);
	duk_uint32_t word = 0;

	if (size >= sizeof(word)) {
		memcpy(&word, bytes, sizeof(word));
	}
	put("{\"buffer\":%llu,\"words\":[", address(buffer));
	size_t end = sizeof(word) * (1 + 2 * (((size_t) word + DUK_PC2LINE_SKIP - 1) / DUK_PC2LINE_SKIP));
	size_t at = 0;
	for (; end <= size && at < end; at += sizeof(word)) {
		memcpy(&word, bytes + at, sizeof(word));
		put("%s%lu", at == 0 ? "" : ",", (unsigned long) word);
	}
	put("]");
	put_bytes("bytes", bytes + at, size - at);
	put("}\n");
}

static void put_string(duk_hstring *string, duk_uint32_t seed) {
	static duk_heap seeded;
	const duk_uint8_t *bytes = DUK_HSTRING_GET_DATA(string);
	duk_uint32_t size = DUK_HSTRING_GET_BYTELEN(string);
	/* First, because asking sets the string's ASCII flag. */
	unsigned long characters = (unsigned long) DUK_HSTRING_GET_CHARLEN(string);

	seeded.hash_seed = seed;
	put("{\"string\":%llu,\"flags\":%lu,\"hash\":%lu,\"characters\":%lu,\"index\":%lu", address(string),
	    flags_in_flash((duk_heaphdr *) string) | DUK_HSTRING_FLAG_PINNED_LITERAL,
	    (unsigned long) duk_heap_hashstring(&seeded, bytes, size), characters,
	    (unsigned long) duk_js_to_arrayindex_string(bytes, size));
	put_bytes("bytes", bytes, size);
	put("}\n");
}

/* The value stack has what each request made, the array of the modules that ran, and one error. */
static void put_heap(duk_uint32_t seed) {
	duk_heap *heap = thread->heap;

	heap->ms_prevent_count++;
	for (duk_heaphdr *header = heap->heap_allocated; header != NULL; header = header->h_next) {
		if (DUK_HEAPHDR_IS_OBJECT(header)) {
			put_object((duk_hobject *) header);
		} else {
			put_buffer((duk_hbuffer *) header);
		}
	}
	for (duk_uint32_t i = 0; i < heap->st_size; i++) {
		for (duk_hstring *string = heap->strtable[i]; string != NULL; string = string->hdr.h_next) {
			put_string(string, seed);
		}
	}
	put("{\"name_binding\":%lu,\"strings\":[", DUK_HOBJECT_FLAG_NAMEBINDING);
	for (int i = 0; i < DUK_HEAP_NUM_STRINGS; i++) {
		put("%s%llu", i == 0 ? "" : ",", address(heap->strs[i]));
	}
	put("],\"builtins\":[");
	for (int i = 0; i < DUK_NUM_BUILTINS; i++) {
		put("%s%llu", i == 0 ? "" : ",", address(thread->builtins[i]));
	}
	put("]");
	put_values("made", thread->valstack_bottom, thread->valstack_top);
	put("}\n");
}

static void push_out_of_memory(void) {
	(void) duk_push_object_helper(
		thread, DUK_HOBJECT_FLAG_FASTREFS | DUK_HOBJECT_CLASS_AS_FLAGS(DUK_HOBJECT_CLASS_ERROR),
		DUK_BIDX_ERROR_PROTOTYPE);
	duk_push_string(thread, "out of memory");
	duk_xdef_prop_stridx_short(thread, -2, DUK_STRIDX_MESSAGE, DUK_PROPDESC_FLAGS_NONE);
}

int main(int argc, char **argv) {
	if (argc < 3) {
		return EXIT_FAILURE;
	}
	FILE *input = fopen(argv[1], "rb");
	output = fopen(argv[2], "wb");
	thread = duk_create_heap_default();
	if (input == NULL || output == NULL || thread == NULL) {
		abort();
	}
	/* A device counts its symbols from 0, and never gets here. */
	thread->heap->sym_counter[1] = 0x80000000UL;
	/* Then one flag tells that it has no index for a key, which lets arrays grow without a search. */
	DUK_HOBJECT_SET_ARRAY_PART(thread->builtins[DUK_BIDX_OBJECT_PROTOTYPE]);
	read_requests(input);
	if (serve_requests() && argc > 3) {
		duk__push_loaded(thread);
		push_out_of_memory();
		/* The second frees what the finalizers of the first have let go. */
		duk_gc(thread, 0);
		duk_gc(thread, 0);
		put_heap((duk_uint32_t) strtoul(argv[3], NULL, 0));
	}
	return ferror(output) | fclose(output) | fclose(input) ? EXIT_FAILURE : EXIT_SUCCESS;
}
