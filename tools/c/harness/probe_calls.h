/* Probes of the executor: which functions run, and which calls are under way. */
#include "awaits.h"
#include "origins.h"

enum { TAIL_CALL_SLOTS = 251, REMEMBERED_TAIL_CALLS = 8 };

/* An instruction, and the start of its function.  Both are NULL for a native function. */
typedef struct {
	const uint32_t *code;
	const uint32_t *instruction;
} position;

/* A tail call takes over the frame of its caller.  These are the latest callers that a frame has had. */
typedef struct {
	const duk_activation *frame;
	unsigned long count;
	position callers[REMEMBERED_TAIL_CALLS];
	place first_of_user; /* known only while awaits are followed */
} tail_calls;

uint64_t run_steps;

double work_done(void) {
	return (double) (requests + run_steps + property_accesses);
}

/* NULL for a native function. */
static const uint32_t *code_of(duk_hthread *thr, duk_activation *call) {
	duk_hobject *function = call == NULL ? NULL : DUK_ACT_GET_FUNC(call);

	DUK_UNREF(thr);
	if (function == NULL || !DUK_HOBJECT_IS_COMPFUNC(function)) {
		return NULL;
	}
	return (const uint32_t *) DUK_HCOMPFUNC_GET_CODE_BASE(thr->heap, (duk_hcompfunc *) function);
}

static position position_of(duk_hthread *thr, duk_activation *call) {
	const uint32_t *code = code_of(thr, call);
	int is_in_executor = call == thr->callstack_curr && thr->ptr_curr_pc != NULL;
	const uint32_t *next = (const uint32_t *) (is_in_executor ? *thr->ptr_curr_pc : call->curr_pc);

	if (code == NULL || next == NULL) {
		return (position){NULL, NULL};
	}
	return (position){code, next > code ? next - 1 : code};
}

static place place_at(position at) {
	return at.code == NULL ? NOWHERE : place_of_instruction(at.code, at.instruction);
}

static tail_calls *tail_calls_of(const duk_activation *frame) {
	static tail_calls slots[TAIL_CALL_SLOTS];

	return &slots[(uintptr_t) frame % TAIL_CALL_SLOTS];
}

static void probe_tail_call(duk_hthread *thr) {
	duk_activation *frame = thr->callstack_curr;
	tail_calls *known = tail_calls_of(frame);

	if (known->frame != frame || !(frame->flags & DUK_ACT_FLAG_TAILCALLED)) {
		known->frame = frame;
		known->count = 0;
		known->first_of_user = NOWHERE;
	}
	if (job.follows_awaits && known->first_of_user.file == NULL) {
		known->first_of_user = place_at(position_of(thr, frame));
	}
	known->callers[known->count++ % REMEMBERED_TAIL_CALLS] = position_of(thr, frame);
}

/* Returns false if there is no such caller.  Number 0 is the frame's own function. */
static int find_caller(duk_hthread *thr, duk_activation *frame, unsigned long number, position *found) {
	const tail_calls *known = tail_calls_of(frame);

	if (number == 0) {
		*found = position_of(thr, frame);
		return 1;
	}
	if (!(frame->flags & DUK_ACT_FLAG_TAILCALLED) || known->frame != frame || number > known->count ||
	    number > REMEMBERED_TAIL_CALLS) {
		return 0;
	}
	*found = known->callers[(known->count - number) % REMEMBERED_TAIL_CALLS];
	return 1;
}

/* Returns the innermost call in a file of the user.  With `all`, it adds every such call to that trace. */
static place walk_calls(duk_hthread *thr, trace *all) {
	place innermost = NOWHERE;
	int is_in_script = 0;
	position at;

	for (; thr != NULL; thr = thr->resumer) {
		for (duk_activation *frame = thr->callstack_curr; frame != NULL; frame = frame->parent) {
			for (unsigned long number = 0; find_caller(thr, frame, number, &at); number++) {
				place where = place_at(at);
				is_in_script |= at.code != NULL;
				if (where.file == NULL) {
					continue;
				}
				if (innermost.file == NULL) {
					responsible_line = innermost = where;
				}
				if (all == NULL) {
					return where;
				}
				add_call(all, where);
			}
		}
	}
	if (innermost.file == NULL && is_in_script && responsible_line.file != NULL) {
		innermost = responsible_line;
		if (all != NULL) {
			add_call(all, innermost);
		}
	}
	return innermost;
}

place current_place(duk_hthread *thr) {
	return walk_calls(thr, NULL);
}

static const void *object_argument(duk_hthread *thr, duk_idx_t index) {
	duk_tval *value = thr->valstack_bottom + index;

	return value < thr->valstack_top && DUK_TVAL_IS_OBJECT(value) ? DUK_TVAL_GET_OBJECT(value) : NULL;
}

/* The executor calls this whenever it begins a function, or goes back to one. */
static void probe_executing(duk_hthread *thr) {
	duk_activation *call = thr->callstack_curr;

	run_steps++;
	if (job.lists_names) {
		note_function_ran(code_of(thr, call));
	}
	if (job.follows_awaits && (const uint32_t *) call->curr_pc == code_of(thr, call)) {
		const void *handlers[] = {object_argument(thr, 0), object_argument(thr, 1)};
		note_callee(DUK_ACT_GET_FUNC(call));
		note_call(code_of(thr, call), code_of(thr, call->parent), handlers);
	}
}

static void probe_bound_call(const duk_hobject *function) {
	if (job.follows_awaits) {
		note_callee(function);
	}
}

static void probe_returning(duk_hthread *thr) {
	duk_activation *frame = thr->callstack_curr;
	const tail_calls *known = tail_calls_of(frame);

	if (job.follows_awaits) {
		int has_user_left = frame->flags & DUK_ACT_FLAG_TAILCALLED && known->frame == frame &&
		                    known->first_of_user.file != NULL;
		place where = has_user_left ? known->first_of_user : place_at(position_of(thr, frame));
		if (where.file != NULL) {
			note_return(where);
		}
	}
}
