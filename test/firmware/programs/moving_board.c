/* firmware NAME...: runs each script in a new heap, in which nearly every block keeps moving.  A name that
 * starts with "@" is a file of text, and "@" alone tries what C code may keep.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "duk_pool_app.h"

enum { FILLERS = 600, FILLER_BYTES = 8, WITNESS_BYTES = 4000, MAX_TEXT = 100000 };

static duk_context *ctx;
static void *fillers[FILLERS];
static int filler_count;

/* The fillers lie below what scripts make, so all of that slides when one is freed. */
static void free_filler(void) {
	if (filler_count > 0) {
		duk_free(ctx, fillers[--filler_count]);
	}
}

static void write_text(const char *text, size_t length) {
	(void) fwrite(text, 1, length, stdout);
	free_filler();
}

static const duk_pool_board board = {.write = write_text};

static void start(void) {
	ctx = duk_pool_start(&board);
	for (filler_count = 0; filler_count < FILLERS; filler_count++) {
		fillers[filler_count] = duk_alloc(ctx, FILLER_BYTES);
	}
}

/* With assertions, a collection follows every pointer and checks every count of references. */
static int32_t poll(void) {
	free_filler();
	int32_t wait_ms = duk_pool_poll(ctx);
	duk_gc(ctx, 0);
	return wait_ms;
}

static void run_file(const char *name) {
	static char text[MAX_TEXT];
	FILE *file = fopen(name, "rb");

	if (file == NULL) {
		exit(2);
	}
	size_t length = fread(text, 1, sizeof(text), file);
	(void) fclose(file);
	duk_pool_run_text(ctx, name, text, length);
}

static void run(const char *name) {
	if (name[0] == '@') {
		run_file(name + 1);
	} else {
		duk_pool_run(ctx, name);
	}
	(void) duk_push_fixed_buffer(ctx, WITNESS_BYTES);
	const void *witness = duk_get_heapptr(ctx, -1);
	while (poll() >= 0) {
	}
	if (duk_get_heapptr(ctx, -1) == witness) {
		puts("nothing has moved");
	}
}

static void show_whether_moved(const char *name, const void *before, const void *now) {
	printf("%s: %s\n", name, before == now ? "stayed" : "moved");
}

static void poll_and_show(const char *name, void *gap, duk_idx_t buffer) {
	const void *before = duk_get_buffer_data(ctx, buffer, NULL);

	duk_free(ctx, gap);
	(void) poll();
	const char *now = (const char *) duk_get_buffer_data(ctx, buffer, NULL);
	show_whether_moved(name, before, now);
	if (strcmp(now, "bytes") != 0) {
		puts("the bytes were lost");
	}
}

static void try_pins(duk_bool_t is_dynamic) {
	/* These lie below the buffer, and each becomes a gap when it is freed. */
	void *gaps[] = {duk_alloc(ctx, 40), duk_alloc(ctx, 40), duk_alloc(ctx, 40), duk_alloc(ctx, 40)};
	duk_size_t size;

	(void) duk_push_buffer(ctx, 40, is_dynamic);
	duk_push_buffer_object(ctx, 0, 8, 16, DUK_BUFOBJ_UINT8ARRAY);
	duk_pool_unpin_buffer(ctx, 0);
	memcpy(duk_pool_pin_buffer(ctx, 1, &size), "bytes", sizeof("bytes"));
	printf("%s buffer, view of %d\n", is_dynamic ? "dynamic" : "fixed", (int) size);
	(void) duk_pool_pin_buffer(ctx, 0, NULL);
	poll_and_show("two pins", gaps[3], 1);
	duk_pool_unpin_buffer(ctx, 0);
	poll_and_show("one pin", gaps[2], 1);
	duk_pool_unpin_buffer(ctx, 1);
	poll_and_show("no pin", gaps[1], 1);

	duk_push_external_buffer(ctx);
	duk_config_buffer(ctx, 2, duk_get_buffer_data(ctx, 1, NULL), size);
	poll_and_show("external", gaps[0], 2);
	duk_set_top(ctx, 0);
}

static duk_ret_t poll_in_binding(duk_context *thread) {
	const char *text = duk_push_sprintf(thread, "in a binding at %d", 1);
	duk_thread_state state;

	(void) poll();
	show_whether_moved("during a call", text, duk_get_string(thread, -1));
	duk_suspend(thread, &state);
	free_filler();
	(void) duk_pool_poll(duk_get_context(thread, 0));
	duk_resume(thread, &state);
	show_whether_moved("during a suspended call", text, duk_get_string(thread, -1));
	return 0;
}

static duk_ret_t pin_a_number(duk_context *thread) {
	duk_push_int(thread, 1);
	(void) duk_pool_pin_buffer(thread, -1, NULL);
	return 0;
}

static void try_what_c_keeps(void) {
	try_pins(0);
	try_pins(1);
	duk_push_c_function(ctx, pin_a_number, 0);
	(void) duk_pcall(ctx, 0);
	printf("%.9s\n", duk_safe_to_string(ctx, -1));
	duk_pop(ctx);

	duk_eval_string(ctx, "(function (promise) { promise.then(function (text) { console.log(text); }); })");
	duk_pool_promise promise = duk_pool_push_promise(ctx);
	duk_pool_call(ctx, 1);
	duk_push_c_function(ctx, poll_in_binding, 1);
	duk_context *thread = duk_get_context(ctx, duk_push_thread_new_globalenv(ctx));
	duk_eval_string(thread, "this.own = ['a', 'thread'].join(' ')");
	char *own = (char *) duk_alloc(ctx, sizeof("own block"));
	memcpy(own, "own block", sizeof("own block"));
	(void) poll();
	duk_get_global_string(thread, "own");
	printf("%s, %s, %s\n", own, duk_get_string(thread, 0), duk_get_string(thread, 1));
	duk_free(ctx, own);
	duk_call(ctx, 1);
	duk_push_string(ctx, "settled");
	duk_pool_resolve(ctx, promise);
}

/* Gaps that are too many for the working data are closed in several rounds. */
static void try_full_heap(void) {
	duk_eval_string_noresult(ctx, "var all = []; for (var i = 0; i < 1500; i++) all[i] = 0;"
	                              "for (i = 0; i < 1500; i++) all[i] = 'text ' + i;");
	void *rest = duk_alloc(ctx, duk_pool_largest_free() - 5000);
	duk_eval_string_noresult(ctx, "for (i = 0; i < 1500; i += 2) all[i] = 0;");
	for (int i = 0; i < 6; i++) {
		(void) poll();
	}
	duk_eval_string_noresult(
		ctx, "console.log(all.every(function (s, i) { return i % 2 ? s === 'text ' + i : !s; }))");
	printf("%s\n", duk_pool_largest_free() > 15000 ? "one long gap" : "still many gaps");
	duk_free(ctx, rest);
}

int main(int argc, char **argv) {
	for (int i = 1; i < argc; i++) {
		printf("== %s\n", argv[i]);
		start();
		if (strcmp(argv[i], "@") == 0) {
			try_what_c_keeps();
			try_full_heap();
		} else {
			run(argv[i]);
		}
		duk_destroy_heap(ctx);
	}
	return 0;
}
