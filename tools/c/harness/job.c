#include "job.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "report.h"

harness_job job;

static int take_number(char **at) {
	int number = (int) strtol(*at, at, 10);

	*at += **at == ' ';
	return number;
}

static void add_row(char *value) {
	if (job.row_count == JOB_MAX_ROWS) {
		give_up("too many rows");
	}
	duk_pool_config *row = &job.rows[job.row_count++];
	row->size = (unsigned int) take_number(&value);
	row->a = (unsigned int) take_number(&value);
	row->b = (unsigned int) take_number(&value);
}

static void add_file(job_file **list, char *value, file_kind kind) {
	job_file *file = (job_file *) lasting_memory(sizeof(*file));

	file->number = take_number(&value);
	file->name = value;
	(void) snprintf(file->label, sizeof(file->label), "/%d", file->number);
	file->kind = kind;
	while (*list != NULL) {
		list = &(*list)->next;
	}
	*list = file;
}

static void add_link(char *value) {
	job_link *link = (job_link *) lasting_memory(sizeof(*link));

	link->from = take_number(&value);
	link->module = take_number(&value);
	link->id = value;
	link->next = job.links;
	job.links = link;
}

static int set_field(const char *key, char *value) {
	static const struct {
		const char *key;
		unsigned long *number;
		double *large_number;
		char **text;
	} fields[] = {
		{"region", .number = &job.region_bytes},
		{"offset", .number = &job.region_offset},
		{"ballast", .number = &job.ballast_bytes},
		{"collect_percent", .number = &job.collect_percent},
		{"compacts", .number = &job.compacts},
		{"seed", .number = &job.seed},
		{"inputs", .number = &job.inputs},
		{"lowers_counts", .number = &job.lowers_counts},
		{"padding_percent", .number = &job.padding_percent},
		{"input_seed", .number = &job.input_seed},
		{"max_collections", .number = &job.max_collections},
		{"length", .number = &job.length},
		{"lists_names", .number = &job.lists_names},
		{"profile", .number = &job.profile},
		{"follows_awaits", .number = &job.follows_awaits},
		{"shows_output", .number = &job.shows_output},
		{"run_for_ms", .large_number = &job.run_for_ms},
		{"work_budget", .large_number = &job.work_budget},
		{"longest_ms", .large_number = &job.longest_ms},
		{"globals", .text = &job.globals},
		{"log", .text = &job.log_path},
		{"output", .text = &job.output_path},
	};

	for (size_t i = 0; i < sizeof(fields) / sizeof(fields[0]); i++) {
		if (strcmp(key, fields[i].key) != 0) {
			continue;
		}
		if (fields[i].number != NULL) {
			*fields[i].number = strtoul(value, NULL, 10);
		} else if (fields[i].large_number != NULL) {
			*fields[i].large_number = (double) strtoull(value, NULL, 10);
		} else {
			*fields[i].text = value;
		}
		return 1;
	}
	return 0;
}

static void take_line(const char *key, char *value) {
	if (strcmp(key, "row") == 0) {
		add_row(value);
	} else if (strcmp(key, "script") == 0) {
		add_file(&job.programs, value, SCRIPT);
	} else if (strcmp(key, "stand_in") == 0) {
		add_file(&job.programs, value, STAND_IN);
	} else if (strcmp(key, "prerun") == 0) {
		add_file(&job.programs, value, PRERUN);
	} else if (strcmp(key, "loaded") == 0) {
		add_file(&job.programs, value, LOADED);
	} else if (strcmp(key, "module") == 0) {
		add_file(&job.modules, value, MODULE);
	} else if (strcmp(key, "link") == 0) {
		add_link(value);
	} else if (!set_field(key, value)) {
		give_up("the job has an unknown key");
	}
}

void read_job(const char *path) {
	size_t length;
	/* The job points into this. */
	static char *text;

	text = read_whole_file(path, &length);
	for (char *line = strtok(text, "\n"); line != NULL; line = strtok(NULL, "\n")) {
		char *space = strchr(line, ' ');
		if (space == NULL) {
			give_up("the job has a key without a value");
		}
		*space = '\0';
		take_line(line, space + 1);
	}
}

int job_wants(const char *global) {
	size_t length = strlen(global);

	for (const char *at = job.globals; at != NULL && (at = strstr(at, global)) != NULL; at += length) {
		if (at[-1] == ' ' && at[length] == ' ') {
			return 1;
		}
	}
	return 0;
}
