/* A run's files: what it reads, and the report that harness/runs.py reads back.
 * A report has one record on each line: a key, and fields after tabs.
 */
#if !defined(HARNESS_REPORT_H_INCLUDED)
#define HARNESS_REPORT_H_INCLUDED

#include <stddef.h>
#include <stdint.h>

#include "duktape.h"

void open_report(const char *path);
void begin_record(const char *key);
void add_number(unsigned long number);
void add_text(const char *text);
void report_figure(const char *name, unsigned long value);

/* Ends the report and the program.  A report without an outcome means a crash. */
DUK_NORETURN(void end_report(const char *outcome));
/* For faults of the harness itself. */
DUK_NORETURN(void give_up(const char *cause));

/* Zeroed, outside the region, and never freed. */
void *lasting_memory(size_t bytes);
/* The caller frees the text, which ends in a NUL. */
char *read_whole_file(const char *path, size_t *length);

#define DIGEST_START 2166136261u

/* FNV-1a, on bytes or whole words. */
static inline uint32_t digested(uint32_t digest, uint32_t value) {
	return (digest ^ value) * 16777619u;
}

#endif
