/* Where bytecode came from.  It is kept outside the heap, so it is known whatever the engine's options. */
#if !defined(HARNESS_PLACES_H_INCLUDED)
#define HARNESS_PLACES_H_INCLUDED

#include "job.h"

/* `file` is a name in flash, or the label of a file of the job; NULL if unknown. */
typedef struct {
	const char *file;
	const char *function;
	unsigned long line;
} place;

/* Returns room for the line of each instruction.  With no file, it only forgets what was at `code`. */
uint32_t *add_function(const uint32_t *code, size_t instructions, const job_file *file, const char *name);
void note_function_ran(const uint32_t *code);
/* `code` is the start of the function that has the instruction. */
place place_of_instruction(const uint32_t *code, const uint32_t *instruction);
/* Of the innermost call that stands in a known file.  Only a probed engine has this. */
place current_place(duk_context *thr);

void add_place(place where);
void report_functions_not_run(void);

#endif
