/* The references are those that Duktape's collector follows, and the parts those that it frees. */
#define HARNESS_TYPES_ONLY
#include "duktape.c" /* NOLINT(bugprone-suspicious-include) */

#include "../harness.h"
#include "../observed.h"
#include "duk_pool_runtime.h"
#include "graph.h"
#include "snapshot.h"

#if defined(DUK__FLASH_COPIES)
#define DUK__FLASH_DECLARATIONS_ONLY
#include "duk_pool_flash_internal.h"
#endif
#if defined(DUK__FAST_PATHS)
#include "duk_pool_fast.h"
#endif
#if defined(HARNESS_FLASH)
#include "duk_pool_positions.h"
#else
#define duk__pool_flash_path(object) "built-in"
#endif

/* Most of Duktape's macros name the heap only for some options. */
#define HEAP running_heap

static void reach_inner(const void *value, const char *name) {
	if (value != NULL) {
		reach_value(value, STEP_INNER, (uintptr_t) name);
	}
}

static inline void reach_slot(duk_tval *slot, step_type step, uintptr_t label) {
	if (DUK_TVAL_IS_HEAP_ALLOCATED(slot)) {
		reach_value(DUK_TVAL_GET_HEAPHDR(slot), step, label);
	}
}

static uint32_t reach_slots(duk_tval *first, const duk_tval *end, const char *name) {
	for (duk_tval *slot = first; slot != end; slot++) {
		reach_slot(slot, STEP_INNER, (uintptr_t) name);
	}
	return (uint32_t) (end - first);
}

static void reach_own_blocks(void) {
	reach_part(HEAP, KIND_ENGINE);
#if defined(DUK_USE_STRTAB_PTRCOMP)
	reach_part(HEAP->strtable16, KIND_ENGINE);
#else
	reach_part(HEAP->strtable, KIND_ENGINE);
#endif
#if defined(DUK_USE_CACHE_ACTIVATION)
	for (duk_activation *call = HEAP->activation_free; call != NULL; call = call->parent) {
		reach_part(call, KIND_VALUE_STACK);
	}
#endif
#if defined(DUK_USE_CACHE_CATCHER)
	for (duk_catcher *catcher = HEAP->catcher_free; catcher != NULL; catcher = catcher->parent) {
		reach_part(catcher, KIND_VALUE_STACK);
	}
#endif
#if !defined(DUK_USE_ROM_STRINGS)
	for (int i = 0; i < DUK_HEAP_NUM_STRINGS; i++) {
		reach_inner(DUK_HEAP_GET_STRING(HEAP, i), "engine");
	}
#endif
}

#if defined(DUK__FLASH_COPIES)
/* The copy of an object in flash goes by the name of that object. */
static void reach_copies(const duk__flash_copy *copy) {
	for (; copy != NULL; copy = copy->children[1]) {
		int is_global = copy->original == duk_rom_builtins_bidx[DUK_BIDX_GLOBAL];
		reach_inner(copy, is_global ? "global" : duk__pool_flash_path(copy->original));
		reach_copies(copy->children[0]);
	}
}
#endif

void reach_roots(root_rank rank) {
	if (rank == ROOT_GLOBAL) {
		reach_inner(HEAP->heap_thread->builtins[DUK_BIDX_GLOBAL], "global");
#if defined(DUK__FLASH_COPIES)
		reach_copies(HEAP->flash_copies);
#endif
		return;
	}
	if (rank == ROOT_STASH) {
		reach_inner(HEAP->heap_object, "engine");
		for (const duk__pool_task *task = duk__pool_runtime.tasks; task != NULL; task = task->next) {
			const char *name = task->id == 0 ? "job" : "timer";
			reach_plain_block(task, name);
			reach_inner(task->callback, name);
		}
		return;
	}
	reach_inner(HEAP->heap_thread, "call stack");
	reach_slot(&HEAP->lj.value1, STEP_INNER, (uintptr_t) "thrown value");
	reach_slot(&HEAP->lj.value2, STEP_INNER, (uintptr_t) "thrown value");
#if defined(DUK_USE_FINALIZER_SUPPORT)
	for (duk_heaphdr *each = HEAP->finalize_list; each != NULL; each = DUK_HEAPHDR_GET_NEXT(HEAP, each)) {
		reach_inner(each, "finalizer");
	}
#endif
	reach_own_blocks();
}

static void reach_stacks(duk_hthread *thread) {
	reach_part(thread->valstack, KIND_VALUE_STACK);
	for (duk_activation *call = thread->callstack_curr; call != NULL; call = call->parent) {
		reach_part(call, KIND_VALUE_STACK);
		for (duk_catcher *catcher = call->cat; catcher != NULL; catcher = catcher->parent) {
			reach_part(catcher, KIND_VALUE_STACK);
		}
	}
}

static block_kind reach_object_parts(duk_hobject *object) {
	block_kind kind = DUK_HOBJECT_IS_ARRAY(object) ? KIND_ARRAYS
	                  : DUK_HOBJECT_IS_ENV(object) ? KIND_SCOPES
	                                               : KIND_OBJECTS;

	reach_part(DUK_HOBJECT_GET_PROPS(HEAP, object), kind == KIND_OBJECTS ? KIND_PROPERTY_TABLES : kind);
	if (DUK_HOBJECT_IS_THREAD(object)) {
		reach_stacks((duk_hthread *) object);
	} else if (DUK_HOBJECT_IS_BOUNDFUNC(object)) {
		reach_part(((duk_hboundfunc *) (void *) object)->args, KIND_CLOSURES);
	}
	return DUK_HOBJECT_IS_FUNCTION(object) ? KIND_CLOSURES
	       : DUK_HOBJECT_IS_BUFOBJ(object) ? KIND_BUFFERS
	                                       : kind;
}

block_kind reach_parts(const void *value) {
	duk_heaphdr *header = (duk_heaphdr *) value;
	duk_hbuffer_dynamic *buffer = (duk_hbuffer_dynamic *) value;

	if (DUK_HEAPHDR_IS_OBJECT(header)) {
		return reach_object_parts((duk_hobject *) value);
	}
	if (DUK_HEAPHDR_IS_STRING(header)) {
		return KIND_STRINGS;
	}
	if (DUK_HBUFFER_HAS_DYNAMIC(buffer) && !DUK_HBUFFER_HAS_EXTERNAL(buffer)) {
		reach_part(DUK_HBUFFER_DYNAMIC_GET_DATA_PTR(HEAP, buffer), KIND_BUFFERS);
	}
	return KIND_BUFFERS;
}

static uint32_t reach_properties(duk_hobject *object) {
	uint32_t entries = DUK_HOBJECT_GET_ENEXT(object);
	uint32_t items = DUK_HOBJECT_GET_ASIZE(object);

	if (entries + items == 0) {
		return 0;
	}
#if defined(DUK__SCOPE_IS_OPEN)
	if (DUK_HOBJECT_IS_DECENV(object) && DUK_HEAPHDR_CHECK_FLAG_BITS(&object->hdr, DUK__SCOPE_IS_OPEN)) {
		duk_tval *thread = DUK__VALUES_OF(HEAP, object);
		return reach_slots(thread, thread + 1, "call stack") + reach_slots(thread + 1, thread + entries, "");
	}
#endif
	duk_hstring **keys = DUK_HOBJECT_E_GET_KEY_BASE(HEAP, object);
	duk_propvalue *values = DUK_HOBJECT_E_GET_VALUE_BASE(HEAP, object);
	const duk_uint8_t *flags = DUK_HOBJECT_E_GET_FLAGS_BASE(HEAP, object);
#if defined(DUK__HAS_SHAPE)
	int keys_are_in_flash = DUK__HAS_SHAPE(object);
#else
	int keys_are_in_flash = 0;
#endif

	for (uint32_t i = 0; i < entries; i++) {
		if (keys[i] == NULL) {
			continue;
		}
		uintptr_t name = (uintptr_t) DUK_HSTRING_GET_DATA(keys[i]);
		if (flags[i] & DUK_PROPDESC_FLAG_ACCESSOR) {
			reach_value(values[i].a.get, STEP_PROPERTY, name);
			reach_value(values[i].a.set, STEP_PROPERTY, name);
		} else {
			reach_slot(&values[i].v, STEP_PROPERTY, name);
		}
		if (!keys_are_in_flash) {
			reach_value(keys[i], STEP_PROPERTY, name);
		}
	}
	duk_tval *array = items == 0 ? NULL : DUK_HOBJECT_A_GET_BASE(HEAP, object);
	for (uint32_t i = 0; i < items; i++) {
		reach_slot(&array[i], STEP_INDEX, i);
	}
	return entries + items;
}

static uint32_t reach_closure(duk_hcompfunc *function) {
	const void *code = DUK_HCOMPFUNC_GET_DATA(HEAP, function);

	reach_inner(DUK_HCOMPFUNC_GET_LEXENV(HEAP, function), "closure");
	reach_inner(DUK_HCOMPFUNC_GET_VARENV(HEAP, function), "closure");
	/* Code in flash refers only to flash. */
	if (block_at(code) == NULL) {
		return 0;
	}
	reach_inner(code, "code");
	duk_hobject **end = DUK_HCOMPFUNC_GET_FUNCS_END(HEAP, function);
	for (duk_hobject **inner = DUK_HCOMPFUNC_GET_FUNCS_BASE(HEAP, function); inner != end; inner++) {
		reach_inner(*inner, "code");
	}
	return reach_slots(DUK_HCOMPFUNC_GET_CONSTS_BASE(HEAP, function),
	                   DUK_HCOMPFUNC_GET_CONSTS_END(HEAP, function), "code");
}

static uint32_t reach_thread(duk_hthread *thread) {
	for (duk_activation *call = thread->callstack_curr; call != NULL; call = call->parent) {
		reach_inner(DUK_ACT_GET_FUNC(call), "function");
		reach_inner(call->var_env, "scope");
		reach_inner(call->lex_env, "scope");
#if defined(DUK_USE_NONSTD_FUNC_CALLER_PROPERTY)
		reach_inner(call->prev_caller, "function");
#endif
	}
	reach_inner(thread->resumer, "resumer");
	for (size_t i = 0; i < sizeof(thread->builtins) / sizeof(thread->builtins[0]); i++) {
		reach_inner(thread->builtins[i], "built-in");
	}
	return reach_slots(thread->valstack, thread->valstack_top, "local variable");
}

static uint32_t reach_fields(duk_hobject *object) {
	if (DUK_HOBJECT_IS_COMPFUNC(object)) {
		return reach_closure((duk_hcompfunc *) object);
	}
	if (DUK_HOBJECT_IS_THREAD(object)) {
		return reach_thread((duk_hthread *) object);
	}
	if (DUK_HOBJECT_IS_BOUNDFUNC(object)) {
		duk_hboundfunc *bound = (duk_hboundfunc *) (void *) object;
		reach_slot(&bound->target, STEP_INNER, (uintptr_t) "bound function");
		reach_slot(&bound->this_binding, STEP_INNER, (uintptr_t) "bound this");
		return bound->nargs == 0 ? 0 : reach_slots(bound->args, bound->args + bound->nargs, "bound argument");
	}
	if (DUK_HOBJECT_IS_DECENV(object)) {
		reach_inner(((duk_hdecenv *) object)->thread, "call stack");
		reach_inner(((duk_hdecenv *) object)->varmap, "code");
	} else if (DUK_HOBJECT_IS_OBJENV(object)) {
		reach_inner(((duk_hobjenv *) object)->target, "");
	}
#if defined(DUK_USE_BUFFEROBJECT_SUPPORT)
	if (DUK_HOBJECT_IS_BUFOBJ(object)) {
		reach_inner(((duk_hbufobj *) object)->buf, "");
		reach_value(((duk_hbufobj *) object)->buf_prop, STEP_PROPERTY, (uintptr_t) "buffer");
	}
#endif
#if defined(DUK_USE_ES6_PROXY)
	if (DUK_HOBJECT_IS_PROXY(object)) {
		reach_inner(((duk_hproxy *) object)->target, "proxy target");
		reach_inner(((duk_hproxy *) object)->handler, "proxy handler");
	}
#endif
	return 0;
}

uint32_t reach_references(const void *value) {
	duk_hobject *object = (duk_hobject *) value;

	if (!DUK_HEAPHDR_IS_OBJECT(&object->hdr)) {
		return 0;
	}
	uint32_t slots = reach_properties(object);
	/* A scope's prototype is the scope around it, whose variables its functions name as their own. */
	reach_inner(DUK_HOBJECT_GET_PROTOTYPE(HEAP, object), DUK_HOBJECT_IS_ENV(object) ? "" : "prototype");
	return slots + (DUK_HOBJECT_HAS_FASTREFS(object) ? 0 : reach_fields(object));
}

const void *next_listed_value(const void *value) {
	return value == NULL ? HEAP->heap_allocated : DUK_HEAPHDR_GET_NEXT(HEAP, (const duk_heaphdr *) value);
}

int is_interned(const void *address, size_t bytes) {
	const duk_hstring *string = (const duk_hstring *) address;

	if (bytes <= sizeof(*string) || !DUK_HEAPHDR_IS_STRING(&string->hdr)) {
		return 0;
	}
	duk_uint32_t chain = DUK_HSTRING_GET_HASH(string) & HEAP->st_mask;
#if defined(DUK_USE_STRTAB_PTRCOMP)
	const duk_hstring *each =
		(duk_hstring *) DUK_USE_HEAPPTR_DEC16(HEAP->heap_udata, HEAP->strtable16[chain]);
#else
	const duk_hstring *each = HEAP->strtable[chain];
#endif
	while (each != NULL && each != string) {
		each = each->hdr.h_next;
	}
	return each != NULL;
}

int is_value_stack(const void *address) {
	const duk_hthread *thread = HEAP == NULL ? NULL : HEAP->curr_thread;

	return thread != NULL && thread->valstack == address;
}

int is_collecting(void) {
	return HEAP != NULL && HEAP->ms_running;
}

int is_compiling(void) {
	return HEAP != NULL && HEAP->curr_thread != NULL && HEAP->curr_thread->compile_ctx != NULL;
}

int can_take_snapshot(void) {
	if (HEAP == NULL || HEAP->ms_prevent_count != 0) {
		return 0;
	}
#if defined(DUK_USE_REFERENCE_COUNTING)
	return HEAP->refzero_list == NULL;
#else
	return 1;
#endif
}

place place_of_request(void) {
	if (file_being_compiled != NULL) {
		return (place){file_being_compiled->label, "", 0};
	}
	return current_place(HEAP == NULL ? NULL : HEAP->curr_thread);
}
