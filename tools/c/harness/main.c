/* harness JOB REPORT */
#include "awaits.h"
#include "duk_pool_runtime.h"
#include "harness.h"
#include "inputs.h"
#include "places.h"
#include "settling.h"
#include "virtual_board.h"

void duk_pool_define_natives(duk_context *ctx);

duk_context *live_context;
static int drew_random;

void end_run(const char *outcome) {
	report_meter();
	close_profile();
	close_heap_records();
	close_board();
	report_settling();
	report_awaits();
	report_inputs();
	report_figure("collections", collections);
	report_figure("drew_random", drew_random || (live_context != NULL && has_drawn_random(live_context)));
	if (job.lists_names) {
		report_functions_not_run();
	}
	end_report(outcome);
}

static duk_ret_t report_globals(duk_context *ctx, void *key) {
	duk_push_global_object(ctx);
	duk_enum(ctx, -1, DUK_ENUM_OWN_PROPERTIES_ONLY);
	for (; duk_next(ctx, -1, 0); duk_pop(ctx)) {
		begin_record((const char *) key);
		add_text(duk_get_string(ctx, -1));
	}
	return 0;
}

static void list_globals(duk_context *ctx, const char *key) {
	if (job.lists_names) {
		(void) duk__pool_run_caught(ctx, report_globals, (void *) key);
	}
}

static duk_ret_t define_natives(duk_context *ctx, void *unused) {
	(void) unused;
#if defined(HARNESS_NATIVES)
	duk_pool_define_natives(ctx);
#endif
	(void) ctx;
	return 0;
}

/* What throws goes to the board, which ends the run. */
static void live_and_die(void) {
	duk_context *ctx = live_context = start_runtime(open_board());
	const job_file *file = job.programs;

	/* Only an engine without flash has these, and must then draw the same numbers as one with. */
	for (; file != NULL && file->kind == PRERUN; file = file->next) {
		run_program(ctx, file);
		restore_random_state(ctx);
	}
	list_globals(ctx, "first_global");
	(void) duk__pool_run_caught(ctx, define_natives, NULL);
	for (; file != NULL && file->kind == STAND_IN; file = file->next) {
		run_program(ctx, file);
	}
	list_globals(ctx, "global");
	for (; file != NULL; file = file->next) {
		run_program(ctx, file);
	}
	run_main_loop(ctx);
	if (job.lists_names) {
		compile_unused_modules(ctx);
	}
	drew_random = has_drawn_random(ctx);
	live_context = NULL;
	close_profile();
	/* Finalizers run here, and may print. */
	duk_destroy_heap(ctx);
}

int main(int argc, char **argv) {
	if (argc != 3) {
		give_up("usage: harness JOB REPORT");
	}
	open_report(argv[2]);
	read_job(argv[1]);
	report_machine();
	run_metered(live_and_die);
	end_run("finished");
}
