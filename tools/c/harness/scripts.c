/* Finds the code of scripts and modules: in flash, or as text that stays outside the heap. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "duk_pool_require.h"
#include "harness.h"
#include "places.h"

#if defined(HARNESS_FLASH)
#include "duk_pool_flash.h"
#endif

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
	if (!file->is_stand_in) {
		if (!duk_pool_push_script(ctx, file->name)) {
			give_up("a script is not in flash");
		}
		return;
	}
#endif
	push_compiled(ctx, file, 0);
}

void run_program(duk_context *ctx, const job_file *file) {
	profile_program();
	push_program(ctx, file);
	duk_call(ctx, 0);
	duk_pop(ctx);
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

void duk__pool_push_numbered_module(duk_context *ctx, int module) {
	job_file *file = numbered_module(module);

	file->is_compiled = 1;
	push_compiled(ctx, file, DUK_COMPILE_FUNCTION);
}

void compile_unused_modules(duk_context *ctx) {
	for (const job_file *file = job.modules; file != NULL; file = file->next) {
		if (!file->is_compiled) {
			push_compiled(ctx, file, DUK_COMPILE_FUNCTION);
			duk_pop(ctx);
			begin_record("not_run");
			add_place((place){file->label, "(the whole module)", 1});
		}
	}
}
#else
void compile_unused_modules(duk_context *ctx) {
	(void) ctx;
}
#endif
