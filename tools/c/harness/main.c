/* harness JOB REPORT */
#include "harness.h"
#include "places.h"

void duk_pool_define_natives(duk_context *ctx);

static duk_context *live_context;
static int drew_random;

void end_run(const char *outcome) {
	report_meter();
	close_profile();
	close_heap_records();
	close_output_records();
	report_figure("collections", collections);
	report_figure("drew_random", drew_random || (live_context != NULL && has_drawn_random(live_context)));
	if (job.lists_names) {
		report_functions_not_run();
	}
	end_report(outcome);
}

static void report_globals(duk_context *ctx) {
	duk_push_global_object(ctx);
	duk_enum(ctx, -1, DUK_ENUM_OWN_PROPERTIES_ONLY);
	for (; duk_next(ctx, -1, 0); duk_pop(ctx)) {
		begin_record("global");
		add_text(duk_get_string(ctx, -1));
	}
	duk_pop_2(ctx);
}

static duk_ret_t run_everything(duk_context *ctx, void *unused) {
	const job_file *file = job.programs;

	(void) unused;
	define_output(ctx);
	define_timers(ctx);
#if defined(HARNESS_NATIVES)
	duk_pool_define_natives(ctx);
	duk_set_top(ctx, 0);
#endif
	for (; file != NULL && file->is_stand_in; file = file->next) {
		run_program(ctx, file);
	}
	if (job.lists_names) {
		report_globals(ctx);
	}
	for (; file != NULL; file = file->next) {
		run_program(ctx, file);
	}
	run_timers(ctx);
	if (job.lists_names) {
		compile_unused_modules(ctx);
	}
	return 0;
}

static void live_and_die(void) {
	duk_context *ctx = live_context = create_heap();

	if (duk_safe_call(ctx, run_everything, NULL, 0, 1) != DUK_EXEC_SUCCESS) {
		report_uncaught(ctx);
		end_run("threw");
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
