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

#define NOWHERE ((place){NULL, "", 0})

/* Returns room for the line of each instruction.  With no file, it only forgets what was at `code`. */
uint32_t *add_function(const uint32_t *code, size_t instructions, const job_file *file, const char *name,
                       int is_plain_getter);
void move_function(const uint32_t *from, const uint32_t *to);
/* An address that stands for the instruction, wherever its code moves. */
const uint32_t *instruction_identity(const uint32_t *code, const uint32_t *instruction);
void note_inner_function(const uint32_t *outer_code, const uint32_t *inner_code);
void note_function_ran(const uint32_t *code);
int is_stand_in_code(const uint32_t *code);
/* `code` is the start of the function that has the instruction. */
place place_of_instruction(const uint32_t *code, const uint32_t *instruction);
/* Also of a polyfill's function.  "" if it has none. */
const char *function_name(const uint32_t *code);
/* Of the innermost call in a file of the user, or else the line that the running polyfill works for.  Without
 * probes, it is unknown.
 */
place current_place(duk_context *thr);

void add_place(place where);
/* Leaves out those inside a function that never ran either. */
void report_functions_not_run(void);

#endif
