/* random_changes FIRST_SEED SEEDS [short]
 *
 * For each seed, a new heap runs js/prerun_objects.js, unless it was prerun, and js/random_changes.js.  Then
 * C and scripts change objects at random, and it prints what they are.  With "short", each allocation of a
 * change fails in turn before the change is let through.  The last line counts those failures.
 */
#include <string.h>

#include "check.h"
#include "duk_alloc_pool.h"
#include "run_scripts.h"
#if defined(DUK_USE_ROM_OBJECTS)
#include "duk_pool_flash.h"
#endif

enum { STEPS = 100, TEXT_BYTES = 1 << 14, REGION_BYTES = 200 << 10 };
/* The value stack. */
enum { SUBJECTS, PARENTS, OTHERS, OBJECT, KEY, VALUE, ACTION };
typedef enum {
	PUT,
	DELETE,
	DEFINE,
	COMPACT,
	PROTOTYPE,
	FINALIZER,
	MAGIC,
	FREEZE,
	SCRIPT,
	COMPOUND
} change_kind;

static unsigned long state;
static change_kind change;
static unsigned int number;
static int allocations_until_failure = -1;
static size_t failing_size;
static int failures;
static void *watched;
static void *subjects[64];
static int subject_count;

static unsigned int below(duk_size_t limit) {
	state = (state * 1103515245UL + 12345) & 0x7fffffffUL;
	return (unsigned int) ((state >> 8) % limit);
}

/* Duktape asks again after each collection, so a size that has failed goes on failing. */
static int must_fail(size_t size) {
	if (size != 0 && allocations_until_failure >= 0 && allocations_until_failure-- == 0) {
		failing_size = size;
	}
	return size != 0 && size == failing_size;
}

#if defined(DUK_USE_HEAPPTR16)
#define take duk_alloc_pool
#define retake duk_realloc_pool
#define give_back duk_free_pool
#else
#define take(udata, size) ((void) (udata), malloc(size))
#define retake(udata, block, size) ((void) (udata), realloc(block, size))
#define give_back(udata, block) ((void) (udata), free(block))
#endif

static void *allocate(void *udata, duk_size_t size) {
	return must_fail(size) ? NULL : take(udata, size);
}

static void *reallocate(void *udata, void *block, duk_size_t size) {
	return must_fail(size) ? NULL : retake(udata, block, size);
}

static void release(void *udata, void *block) {
	give_back(udata, block);
}

static void append(char *text, const char *more) {
	CHECK(strlen(text) + strlen(more) + 1 < TEXT_BYTES);
	(void) strcat(strcat(text, " "), more); /* NOLINT(clang-analyzer-security.insecureAPI.strcpy) */
}

static void append_number(char *text, long value) {
	char digits[24];

	(void) snprintf(digits, sizeof(digits), "%ld", value);
	append(text, digits);
}

/* Pops it.  A subject is shown by its number, and an object of ours by its tag. */
static void append_value(duk_context *ctx, char *text) {
	if (duk_is_object(ctx, -1)) {
		for (int i = 0; i < subject_count; i++) {
			if (subjects[i] == duk_get_heapptr(ctx, -1)) {
				append_number(text, i);
			}
		}
		append(text, duk_is_function(ctx, -1) ? "function" : "object");
		(void) duk_get_prop_string(ctx, -1, DUK_HIDDEN_SYMBOL("tag"));
		duk_remove(ctx, -2);
	}
	append(text, duk_is_symbol(ctx, -1) ? "symbol" : duk_to_string(ctx, -1));
	duk_pop(ctx);
}

static void push_keys(duk_context *ctx) {
	duk_enum(ctx, OBJECT,
	         DUK_ENUM_OWN_PROPERTIES_ONLY | DUK_ENUM_INCLUDE_NONENUMERABLE | DUK_ENUM_INCLUDE_SYMBOLS);
}

/* These give the places of errors, which differ between engines. */
static int is_skipped(const char *key) {
	return strcmp(key, "stack") == 0 || strcmp(key, "fileName") == 0 || strcmp(key, "lineNumber") == 0;
}

static void describe(duk_context *ctx, char *text) {
	static const char *const flags[] = {"get", "writable", "enumerable", "configurable", NULL};

	text[0] = '\0';
	duk_get_prototype(ctx, OBJECT);
	append_value(ctx, text);
	append_number(text, duk_is_c_function(ctx, OBJECT) ? (long) duk_get_magic(ctx, OBJECT) : 0);
	append_number(text, duk_is_array(ctx, OBJECT) ? (long) duk_get_length(ctx, OBJECT) : 0);
	for (push_keys(ctx); duk_next(ctx, -1, 0); duk_pop(ctx)) {
		duk_dup_top(ctx);
		append_value(ctx, text);
		duk_get_prop_desc(ctx, OBJECT, 0);
		(void) duk_get_prop_string(ctx, -1, "value");
		append_value(ctx, text);
		for (const char *const *flag = flags; *flag != NULL; flag++) {
			append(text, duk_get_prop_string(ctx, -1, *flag) && duk_to_boolean(ctx, -1) ? *flag : "-");
			duk_pop(ctx);
		}
	}
	duk_pop(ctx);
}

static void push_any_of(duk_context *ctx, const char *list) {
	(void) duk_get_prop_string(ctx, SUBJECTS, list);
	(void) duk_get_prop_index(ctx, -1, below(duk_get_length(ctx, -1)));
	duk_remove(ctx, -2);
}

static void push_key(duk_context *ctx, int may_be_index) {
	unsigned int seen = 0;

	if (may_be_index && below(3) == 0) {
		duk_push_uint(ctx, below(8) == 0 ? 1000 : below(6));
		return;
	}
	push_any_of(ctx, "keys");
	if (below(2) == 0) {
		for (push_keys(ctx); duk_next(ctx, -1, 0); duk_pop(ctx)) {
			if (!is_skipped(duk_get_string(ctx, -1)) && below(++seen) == 0) {
				duk_copy(ctx, -1, KEY);
			}
		}
		duk_pop(ctx);
	}
}

/* Strings and objects are new, so only what they are stored in keeps them alive. */
static void push_value(duk_context *ctx) {
	unsigned int kind = below(4);

	if (kind == 0) {
		duk_push_uint(ctx, below(6));
	} else if (kind == 1) {
		(void) duk_push_sprintf(ctx, "text%u", below(1000));
	} else if (kind == 2) {
		duk_push_bare_object(ctx);
		duk_push_uint(ctx, below(1000));
		duk_put_prop_string(ctx, -2, DUK_HIDDEN_SYMBOL("tag"));
	} else {
		duk_push_undefined(ctx);
	}
}

static duk_ret_t finalize(duk_context *ctx) {
	if (duk_get_heapptr(ctx, 0) == watched) {
		watched = NULL;
	}
	return 0;
}

static duk_bool_t inherits_from_object(duk_context *ctx) {
	for (duk_dup(ctx, VALUE); duk_is_object(ctx, -1) && !duk_strict_equals(ctx, -1, OBJECT);
	     duk_remove(ctx, -2)) {
		duk_get_prototype(ctx, -1);
	}
	duk_bool_t found = duk_is_object(ctx, -1);
	duk_pop(ctx);
	return found;
}

static duk_ret_t make_change(duk_context *ctx, void *unused) {
	(void) unused;
	duk_dup(ctx, KEY);
	duk_dup(ctx, VALUE);
	if (change == PUT) {
		(void) duk_put_prop(ctx, OBJECT);
	} else if (change == DELETE) {
		duk_pop(ctx);
		(void) duk_del_prop(ctx, OBJECT);
	} else if (change == DEFINE) {
		/* Forcing an array's length leaves it inconsistent, in stock Duktape too. */
		duk_uint_t force =
			number & 8 && !duk_is_array(ctx, OBJECT) && duk_is_symbol(ctx, KEY) ? DUK_DEFPROP_FORCE : 0;
		duk_def_prop(ctx, OBJECT, DUK_DEFPROP_HAVE_VALUE | DUK_DEFPROP_HAVE_WEC | (number & 7) | force);
	} else if (change == COMPACT) {
		duk_compact(ctx, OBJECT);
	} else if (change == PROTOTYPE && number & 1) {
		if (!inherits_from_object(ctx)) {
			duk_set_prototype(ctx, OBJECT);
		}
	} else if (change == FINALIZER) {
		duk_push_c_function(ctx, finalize, 1);
		duk_set_finalizer(ctx, OBJECT);
	} else if (change == MAGIC) {
		/* Math.abs is the only subject whose magic may be any of these. */
		(void) duk_get_prop_index(ctx, OTHERS, 0);
		duk_set_magic(ctx, -1, (duk_int_t) (number & 3));
		duk_push_number(ctx, -0.5);
		duk_call(ctx, 1);
		return 1;
	} else if (change == FREEZE && number & 1) {
		(number & 2 ? duk_freeze : duk_seal)(ctx, OBJECT);
	} else {
		duk_dup(ctx, ACTION);
		duk_dup(ctx, OBJECT);
		duk_dup(ctx, change == PROTOTYPE ? VALUE : KEY);
		duk_dup(ctx, VALUE);
		duk_push_uint(ctx, number);
		duk_call(ctx, 4);
		return 1;
	}
	return 0;
}

static void choose_change(duk_context *ctx) {
	static const change_kind kinds[] = {PUT,       PUT,      DELETE,   DEFINE,   COMPACT, PROTOTYPE,
	                                    FINALIZER, MAGIC,    FREEZE,   SCRIPT,   SCRIPT,  SCRIPT,
	                                    SCRIPT,    SCRIPT,   SCRIPT,   SCRIPT,   SCRIPT,  SCRIPT,
	                                    SCRIPT,    COMPOUND, COMPOUND, COMPOUND, COMPOUND};
	static int is_parent;

	/* Several changes in a row go to one object. */
	if (duk_get_top(ctx) == OBJECT || below(4) == 0) {
		is_parent = below(2) == 0;
		duk_set_top(ctx, OBJECT);
		push_any_of(ctx, is_parent ? "parents" : "others");
	}
	duk_set_top(ctx, KEY);
	change = kinds[below(sizeof(kinds) / sizeof(*kinds))];
	number = below(64);
	push_key(ctx, !is_parent);
	if (change == PROTOTYPE) {
		push_any_of(ctx, "parents");
		(void) duk_get_prop_string(ctx, SUBJECTS, "setPrototypeOf");
	} else {
		push_value(ctx);
		push_any_of(ctx, change == FREEZE ? "rare" : change == COMPOUND ? "compound" : "atomic");
	}
}

/* Leaves the result, or the error.  A change that ran short either did not happen, or went on to its end. */
static duk_int_t change_while_short(duk_context *ctx) {
	static char before[TEXT_BYTES];
	static char after[TEXT_BYTES];

	describe(ctx, before);
	for (int allocations = 0;; allocations++) {
		allocations_until_failure = allocations;
		duk_int_t status = duk_safe_call(ctx, make_change, NULL, 0, 1);
		int has_failed = status != DUK_EXEC_SUCCESS && failing_size != 0;
		allocations_until_failure = -1;
		failing_size = 0;
		if (!has_failed) {
			return status;
		}
		failures++;
		duk_pop(ctx);
		describe(ctx, after);
		/* Duktape compacts an object after it has frozen it. */
		CHECK(change == FREEZE || strcmp(before, after) == 0);
	}
}

/* Stock Duktape then never ends a shortage: each finalizer that cannot be called leaves another error. */
static int errors_have_finalizer(duk_context *ctx) {
	(void) duk_push_error_object(ctx, DUK_ERR_ERROR, NULL);
	duk_get_finalizer(ctx, -1);
	int has_one = !duk_is_undefined(ctx, -1);
	duk_pop_2(ctx);
	return has_one;
}

static int is_heir_finalized(duk_context *ctx) {
	duk_push_bare_object(ctx);
	duk_dup(ctx, OBJECT);
	duk_set_prototype(ctx, -2);
	watched = duk_get_heapptr(ctx, -1);
	duk_pop(ctx);
	return watched == NULL;
}

static void push_subjects(duk_context *ctx) {
	/* It is older than what was prerun only in RAM. */
	duk_push_global_object(ctx);
	(void) duk_del_prop_string(ctx, -1, "print");
	(void) duk_get_prop_string(ctx, -1, "subjects");
	duk_remove(ctx, -2);
	(void) duk_get_prop_string(ctx, SUBJECTS, "parents");
	(void) duk_get_prop_string(ctx, SUBJECTS, "others");
	subject_count = 0;
	for (duk_idx_t list = PARENTS; list <= OTHERS; list++) {
		for (duk_uarridx_t i = 0; duk_get_prop_index(ctx, list, i); i++) {
			subjects[subject_count++] = duk_get_heapptr(ctx, -1);
			duk_pop(ctx);
		}
		duk_pop(ctx);
	}
}

static void change_at_random(duk_context *ctx, int is_short) {
	static char text[TEXT_BYTES];

	push_subjects(ctx);
	for (int step = 0; step < STEPS; step++) {
		choose_change(ctx);
		/* The last subject is an `arguments`, where one change is two: to the item, and to its parameter. */
		int may_run_short = is_short && change != COMPOUND && change != MAGIC &&
		                    duk_get_heapptr(ctx, OBJECT) != subjects[subject_count - 1] &&
		                    !errors_have_finalizer(ctx);
		duk_int_t status =
			may_run_short ? change_while_short(ctx) : duk_safe_call(ctx, make_change, NULL, 0, 1);
		text[0] = '\0';
		if (status == DUK_EXEC_SUCCESS) {
			append_value(ctx, text);
		}
		(void) printf("change %d, %u: status %d%s, finalized %d\n", change, number, status, text,
		              is_heir_finalized(ctx));
		if (below(8) == 0) {
			duk_gc(ctx, below(2) == 0 ? DUK_GC_COMPACT : 0);
		}
		/* Looking makes a function's prototype object, so it must not follow every change. */
		if (below(3) == 0) {
			describe(ctx, text);
			(void) puts(text);
		}
	}
	duk_gc(ctx, 0);
	for (int i = 0; i < subject_count; i++) {
		duk_set_top(ctx, OBJECT);
		(void) duk_push_heapptr(ctx, subjects[i]);
		describe(ctx, text);
		(void) puts(text);
	}
}

static void on_fatal(void *udata, const char *message) {
	(void) udata;
	(void) fprintf(stderr, "%s\n", message);
	exit(EXIT_FAILURE);
}

int main(int argc, char **argv) {
	static const duk_pool_config table[] = {{DUK_POOL_ARENA, 1, 0}};
	static duk_pool_state pool;
	static duk_pool_global global;
	static double region[REGION_BYTES / sizeof(double)];
	char *scripts[] = {"prerun_objects.js", "random_changes.js"};
	script_run run = {.keeps_file_names = 1};
	duk_pool_global_stats left;

#if defined(DUK_USE_ROM_OBJECTS)
	run.push_script = duk_pool_push_script;
#endif
	CHECK(argc > 2 && duk_alloc_pool_init((char *) region, sizeof(region), table, &pool, 1, &global) != NULL);
	unsigned long first = strtoul(argv[1], NULL, 10);
	for (unsigned long seed = first; seed < first + strtoul(argv[2], NULL, 10); seed++) {
		int prerun = run.push_script != NULL;
		duk_context *ctx = duk_create_heap(allocate, reallocate, release, &global, on_fatal);
		CHECK(run_scripts_in(ctx, &run, scripts + prerun, 2 - prerun) == RUN_FINISHED);
		(void) printf("seed %lu\n", seed);
		state = seed * 2654435761UL & 0x7fffffffUL;
		change_at_random(ctx, argc > 3);
		duk_destroy_heap(ctx);
		duk_alloc_pool_get_global_stats(&global, &left);
		CHECK(left.used_bytes == 0);
	}
	(void) printf("%d\n", failures);
	return 0;
}
