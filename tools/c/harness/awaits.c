/* A transpiler turns an async function into a state machine, which returns at each `await`.  The helper that
 * drives the machine then gives two handlers to then(), and the first call of either one resumes it.
 */
#include "awaits.h"

#include <string.h>

#include "origins.h"
#include "report.h"

typedef struct await_line {
	struct await_line *next;
	place where;
	int has_resumed;
} await_line;

static await_line *lines;
static place last_return;

static await_line *line_at(place where) {
	await_line *found = lines;

	while (found != NULL && (found->where.file != where.file || found->where.line != where.line)) {
		found = found->next;
	}
	if (found == NULL) {
		found = (await_line *) lasting_memory(sizeof(*found));
		*found = (await_line){lines, where, 0};
		lines = found;
	}
	return found;
}

/* Babel and SWC have the same names for these.  The second drives async generators. */
static int drives_async_functions(const char *helper) {
	return strstr(helper, "asyncGeneratorStep") != NULL || strcmp(helper, "resume") == 0;
}

void note_callee(const void *function) {
	const origin *known = find_origin(function);

	if (known != NULL && known->awaiting != NULL) {
		known->awaiting->has_resumed = 1;
	}
}

void note_call(const uint32_t *code, const uint32_t *caller, const void *const handlers[2]) {
	if (caller == NULL || last_return.file == NULL || strcmp(function_name(code), "then") != 0 ||
	    !drives_async_functions(function_name(caller))) {
		return;
	}
	for (int i = 0; i < 2; i++) {
		if (handlers[i] != NULL) {
			origin_of(handlers[i])->awaiting = line_at(last_return);
		}
	}
	last_return = NOWHERE;
}

void note_return(place where) {
	last_return = where;
}

void report_awaits(void) {
	for (const await_line *each = lines; each != NULL; each = each->next) {
		if (!each->has_resumed) {
			begin_record("not_resumed");
			add_place(each->where);
		}
	}
}
