#include "report.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_TEXT_BYTES = 600 };

static FILE *report;
static unsigned long own_bytes;

void open_report(const char *path) {
	report = fopen(path, "wb");
	if (report == NULL) {
		give_up("cannot write the report");
	}
}

void begin_record(const char *key) {
	(void) fprintf(report, "\n%s", key);
}

void add_number(unsigned long number) {
	(void) fprintf(report, "\t%lu", number);
}

void add_text(const char *text) {
	(void) fputc('\t', report);
	for (int i = 0; text != NULL && text[i] != '\0' && i < MAX_TEXT_BYTES; i++) {
		(void) fputc((unsigned char) text[i] < ' ' ? ' ' : text[i], report);
	}
}

void report_figure(const char *name, unsigned long value) {
	begin_record("figure");
	add_text(name);
	add_number(value);
}

void end_report(const char *outcome) {
	report_figure("own_bytes", own_bytes);
	begin_record("outcome");
	add_text(outcome);
	if ((ferror(report) | fclose(report)) != 0) {
		give_up("cannot write the report");
	}
	exit(EXIT_SUCCESS);
}

void give_up(const char *cause) {
	(void) fprintf(stderr, "%s\n", cause);
	exit(EXIT_FAILURE);
}

void *lasting_memory(size_t bytes) {
	void *memory = calloc(1, bytes);

	if (memory == NULL) {
		give_up("the harness's own memory is used up");
	}
	own_bytes += bytes;
	return memory;
}

char *read_whole_file(const char *path, size_t *length) {
	FILE *file = fopen(path, "rb");
	long size = file != NULL && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;

	if (size < 0 || fseek(file, 0, SEEK_SET) != 0) {
		give_up("cannot open a file of the job");
	}
	*length = (size_t) size;
	char *text = (char *) lasting_memory(*length + 1);
	if (fread(text, 1, *length, file) != *length) {
		give_up("cannot read a file of the job");
	}
	(void) fclose(file);
	return text;
}
