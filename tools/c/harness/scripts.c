/* Finds the code of scripts and modules: in flash, or as text that stays outside the heap. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "duk_pool_require.h"
#include "duk_pool_runtime.h"
#include "harness.h"
#include "origins.h"

const job_file *file_being_compiled;

static void push_compiled(duk_context *ctx, const job_file *file, duk_uint_t flags) {
	char path[24];
	size_t length;

	(void) snprintf(path, sizeof(path), "%d.js", file->number);
	char *text = read_whole_file(path, &length);
	duk_push_string(ctx, file->name);
	file_being_compiled = file;
	int threw = duk_pcompile_lstring_filename(ctx, flags, text, length) != 0;
	file_being_compiled = NULL;
	free(text);
	if (threw) {
		(void) duk_throw(ctx);
	}
}

static void push_program(duk_context *ctx, const job_file *file) {
#if defined(HARNESS_FLASH)
	if (file->kind == SCRIPT) {
		if (!duk_pool_push_script(ctx, file->name)) {
			give_up("a script is not in flash");
		}
		return;
	}
#endif
	push_compiled(ctx, file, 0);
}

static duk_ret_t call_program(duk_context *ctx, void *file) {
	push_program(ctx, (const job_file *) file);
	duk_push_global_object(ctx);
	duk_call_method(ctx, 0);
	return 0;
}

void run_program(duk_context *ctx, const job_file *file) {
	responsible_line = NOWHERE;
	profile_program(file->name);
	(void) duk__pool_run_watched(ctx, call_program, (void *) file);
}

static duk_ret_t compile_only(duk_context *ctx, void *file) {
	push_compiled(ctx, (const job_file *) file, 0);
	return 0;
}

void compile_loaded_at_peak(duk_context *ctx) {
	static size_t next_bytes;

	/* A run that lists functions would take these for ones that never ran. */
	if (used_bytes() <= next_bytes || job.lists_names) {
		return;
	}
	next_bytes = used_bytes() + used_bytes() / 64;
	for (job_file *file = job.programs; file != NULL; file = file->next) {
		if (file->kind == LOADED) {
			(void) duk__pool_run_caught(ctx, compile_only, file);
		}
	}
}

#if !defined(HARNESS_FLASH)
int duk__pool_find_module(int from, const char *id) {
	for (const job_link *link = job.links; link != NULL; link = link->next) {
		if (link->from == from && strcmp(link->id, id) == 0) {
			return link->module;
		}
	}
	if (job.lists_names) {
		begin_record("missing_module");
		add_number((unsigned long) from);
		add_text(id);
	}
	return 0;
}

static job_file *numbered_module(int module) {
	job_file *file = job.modules;

	for (int number = 1; number < module; number++) {
		file = file->next;
	}
	return file;
}

const char *duk__pool_module_name(int module) {
	return numbered_module(module)->name;
}

void duk__pool_compile_module(duk_context *ctx) {
	duk_compile(ctx, DUK_COMPILE_FUNCTION);
}

void duk__pool_push_numbered_module(duk_context *ctx, int module) {
	job_file *file = numbered_module(module);

	file->is_compiled = 1;
	push_compiled(ctx, file, DUK_COMPILE_FUNCTION);
}

static duk_ret_t compile_module(duk_context *ctx, void *file) {
	push_compiled(ctx, (const job_file *) file, DUK_COMPILE_FUNCTION);
	return 0;
}

void compile_unused_modules(duk_context *ctx) {
	for (job_file *file = job.modules; file != NULL; file = file->next) {
		if (!file->is_compiled) {
			(void) duk__pool_run_caught(ctx, compile_module, file);
			begin_record("not_run");
			add_place((place){file->label, "(the whole module)", 1});
			add_number(0);
		}
	}
}
#else
void compile_unused_modules(duk_context *ctx) {
	(void) ctx;
}
#endif
