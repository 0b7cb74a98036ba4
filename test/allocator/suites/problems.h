/* Collects what the fixture's heap reports through its hook. */
#if !defined(TEST_PROBLEMS_H_INCLUDED)
#define TEST_PROBLEMS_H_INCLUDED

#include "duk_alloc_diagnostics.h"
#include "fixture.h"

#if defined(DUK_ALLOC_POOL_DIAGNOSTICS)
typedef struct {
	int count;
	duk_pool_problem last;
} problem_log;

static inline void note_problem(duk_pool_global *global, const duk_pool_problem *problem) {
	problem_log *log = (problem_log *) global->user;
	log->count++;
	log->last = *problem;
}

static inline void listen(problem_log *log) {
	memset(log, 0, sizeof(*log));
	heap.user = log;
	heap.on_problem = note_problem;
}

/* Whether exactly one problem, of this cause, came since the last call. */
static inline int heard_once(problem_log *log, duk_pool_cause cause) {
	int count = log->count;
	log->count = 0;
	return count == 1 && log->last.cause == cause;
}
#endif

#endif
