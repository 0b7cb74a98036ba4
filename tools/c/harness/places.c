#include "places.h"

#include <string.h>

#include "report.h"

#if defined(HARNESS_FLASH) && defined(HARNESS_PROBED)
#include "duk_pool_positions.h"
#endif

enum { BUCKETS = 1021 };

typedef struct function {
	struct function *next_compiled;
	struct function *next_in_bucket;
	const uint32_t *code;
	size_t instructions;
	uint32_t *lines;
	place start;
	const struct function *outer;
	int is_plain_getter;
	int is_in_stand_in;
	int has_run;
} function;

static function *buckets[BUCKETS];
static function *compiled;

static function **bucket_of(const uint32_t *code) {
	return &buckets[(uintptr_t) code % BUCKETS];
}

static function *find(const uint32_t *code) {
	function *found = *bucket_of(code);

	while (found != NULL && found->code != code) {
		found = found->next_in_bucket;
	}
	return found;
}

static const char *lasting_copy(const char *text) {
	size_t bytes = strlen(text) + 1;

	return (const char *) memcpy(lasting_memory(bytes), text, bytes);
}

/* Returns the function that was at this address, or NULL. */
static function *take_out(const uint32_t *code) {
	function **link = bucket_of(code);

	while (*link != NULL && (*link)->code != code) {
		link = &(*link)->next_in_bucket;
	}
	function *found = *link;
	if (found != NULL) {
		*link = found->next_in_bucket;
	}
	return found;
}

void move_function(const uint32_t *from, const uint32_t *to) {
	function *moved = take_out(from);

	(void) take_out(to);
	if (moved != NULL) {
		moved->code = to;
		moved->next_in_bucket = *bucket_of(to);
		*bucket_of(to) = moved;
	}
}

const uint32_t *instruction_identity(const uint32_t *code, const uint32_t *instruction) {
	const function *owner = find(code);

	return owner != NULL ? owner->lines + (instruction - code) : instruction;
}

uint32_t *add_function(const uint32_t *code, size_t instructions, const job_file *file, const char *name,
                       int is_plain_getter) {
	(void) take_out(code);
	if (file == NULL) {
		return NULL;
	}
	function *added = (function *) lasting_memory(sizeof(*added));
	added->code = code;
	added->instructions = instructions;
	added->lines = (uint32_t *) lasting_memory((instructions + 1) * sizeof(uint32_t));
	added->start = (place){file->label, lasting_copy(name), 0};
	added->is_plain_getter = is_plain_getter;
	added->is_in_stand_in = file->kind == STAND_IN;
	added->next_compiled = compiled;
	added->next_in_bucket = *bucket_of(code);
	compiled = *bucket_of(code) = added;
	return added->lines;
}

void note_inner_function(const uint32_t *outer_code, const uint32_t *inner_code) {
	function *inner = find(inner_code);

	if (inner != NULL) {
		inner->outer = find(outer_code);
	}
}

void note_function_ran(const uint32_t *code) {
	function *running = find(code);

	if (running != NULL) {
		running->has_run = 1;
	}
}

int is_stand_in_code(const uint32_t *code) {
	const function *found = find(code);

	return found != NULL && found->is_in_stand_in;
}

place place_of_instruction(const uint32_t *code, const uint32_t *instruction) {
	const function *owner = find(code);
	place where = NOWHERE;

	if (owner != NULL && (size_t) (instruction - code) < owner->instructions) {
		where = owner->start;
		where.line = owner->lines[instruction - code];
	}
#if defined(HARNESS_FLASH) && defined(HARNESS_PROBED)
	if (owner == NULL) {
		(void) duk__pool_flash_position(instruction, &where.file, &where.function, &where.line);
	}
#endif
	/* Polyfills are at line 0, and their callers answer for them. */
	return where.line == 0 ? NOWHERE : where;
}

const char *function_name(const uint32_t *code) {
	const function *owner = find(code);
	place start = owner != NULL ? owner->start : NOWHERE;

#if defined(HARNESS_FLASH) && defined(HARNESS_PROBED)
	if (owner == NULL) {
		(void) duk__pool_flash_position(code, &start.file, &start.function, &start.line);
	}
#endif
	return start.function;
}

void add_place(place where) {
	add_text(where.file);
	add_number(where.line);
	add_text(where.function);
}

/* A module that throws is compiled again by the next require(), so a function can have several records. */
static int has_run_in_any_copy(const function *of) {
	for (const function *copy = compiled; copy != NULL && !of->has_run; copy = copy->next_compiled) {
		if (copy->has_run && copy->start.file == of->start.file && copy->instructions == of->instructions &&
		    copy->outer != of->outer && strcmp(copy->start.function, of->start.function) == 0 &&
		    memcmp(copy->lines, of->lines, of->instructions * sizeof(*of->lines)) == 0) {
			return 1;
		}
	}
	return of->has_run;
}

void report_functions_not_run(void) {
	for (function *each = compiled; each != NULL; each = each->next_compiled) {
		if (each->outer != NULL && each->outer->has_run && !has_run_in_any_copy(each)) {
			each->start.line = each->lines[0];
			begin_record("not_run");
			add_place(each->start);
			add_number((unsigned long) each->is_plain_getter);
		}
	}
}
