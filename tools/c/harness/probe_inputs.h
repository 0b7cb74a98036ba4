/* Probes of the border between the scripts and the board, which is the stand-ins and the user's C. */
#include "inputs.h"
#include "virtual_board.h"

enum { MAX_BOARD_NATIVES = 1024 };

static duk_c_function board_natives[MAX_BOARD_NATIVES];
static int board_native_count;

static int is_board_native(duk_c_function function) {
	for (int i = 0; i < board_native_count; i++) {
		if (board_natives[i] == function) {
			return 1;
		}
	}
	return 0;
}

static int is_board_call(duk_hthread *thr, duk_activation *call) {
	const uint32_t *code = code_of(thr, call);
	duk_hobject *function = DUK_ACT_GET_FUNC(call);

	if (code != NULL) {
		return is_stand_in_code(code);
	}
	return is_board_native(function != NULL ? ((duk_hnatfunc *) function)->func
	                                        : DUK_TVAL_GET_LIGHTFUNC_FUNCPTR(&call->tv_func));
}

/* The engine and the runtime make their C functions before the heap is ready, or within their own calls. */
static void probe_new_native(duk_hthread *thr, duk_c_function function) {
	if (job.inputs == INPUTS_UNSEEN || live_context == NULL || is_board_native(function)) {
		return;
	}
	if (board_native_count < MAX_BOARD_NATIVES &&
	    (thr->callstack_curr == NULL || is_board_call(thr, thr->callstack_curr))) {
		board_natives[board_native_count++] = function;
	}
}

static input_site site_of(duk_hthread *thr, duk_activation *call) {
	position at = position_of(thr, call);

	return (input_site){instruction_identity(at.code, at.instruction), place_at(at)};
}

/* The frame of a script function is ready, and its first instruction is next. */
static void probe_arguments(duk_hthread *thr) {
	duk_activation *call = thr->callstack_curr;
	int is_playing_events = next_event_ms >= 0 && next_event_ms <= elapsed_ms();

	if (job.inputs == INPUTS_UNSEEN || is_board_call(thr, call) ||
	    !(call->parent == NULL ? is_playing_events : is_board_call(thr, call->parent))) {
		return;
	}
	duk_activation *giver = code_of(thr, call->parent) != NULL ? call->parent : call;
	for (duk_idx_t i = 0; i < ((duk_hcompfunc *) DUK_ACT_GET_FUNC(call))->nargs; i++) {
		take_argument(thr, i, site_of(thr, giver));
	}
}

/* The running function returns the value on top of the stack. */
static void probe_result(duk_hthread *thr) {
	duk_activation *call = thr->callstack_curr;

	if (job.inputs != INPUTS_UNSEEN && code_of(thr, call->parent) != NULL && is_board_call(thr, call) &&
	    !is_board_call(thr, call->parent) && duk_get_top(thr) > 0) {
		duk_activation *giver = code_of(thr, call) != NULL ? call : call->parent;
		take_result(thr, duk_get_top_index(thr), site_of(thr, giver));
	}
}

static size_t references_to(duk_heaphdr *header) {
#if defined(DUK_USE_REFERENCE_COUNTING)
	return DUK_HEAPHDR_HAS_READONLY(header) ? 0 : (size_t) DUK_HEAPHDR_GET_REFCOUNT(header);
#else
	DUK_UNREF(header);
	return 0;
#endif
}

size_t count_references(duk_context *thr, duk_idx_t index) {
	return references_to((duk_heaphdr *) duk_get_heapptr(thr, index));
}

int is_own_byte_array(duk_context *thr, duk_idx_t index) {
	duk_hbuffer *bytes = duk_get_hbuffer(thr, index);

#if defined(DUK_USE_BUFFEROBJECT_SUPPORT)
	duk_hobject *object = duk_get_hobject(thr, index);
	if (object != NULL && DUK_HOBJECT_GET_CLASS_NUMBER(object) == DUK_HOBJECT_CLASS_UINT8ARRAY) {
		duk_hbufobj *view = (duk_hbufobj *) object;
		bytes = view->buf != NULL && view->length == DUK_HBUFFER_GET_SIZE(view->buf) ? view->buf : NULL;
	}
#endif
	return bytes != NULL && !DUK_HBUFFER_HAS_EXTERNAL(bytes);
}

DUK_INTERNAL duk_hstring *duk_heap_strtable_intern(duk_heap *heap, const duk_uint8_t *text,
                                                   duk_uint32_t length) {
	duk_hstring *string = unprobed_duk_heap_strtable_intern(heap, text, length);

	if (job.inputs == INPUTS_WATCHED && string != NULL) {
		note_made_string(length, references_to((duk_heaphdr *) string));
	}
	return string;
}
