/* Where the bytecode in flash came from, whatever the options say about line numbers.  For duk-pool's own
 * test engine; it is not shipped.
 */
#if !defined(DUK_POOL_POSITIONS_H_INCLUDED)
#define DUK_POOL_POSITIONS_H_INCLUDED

#include "duktape.h"

typedef struct {
	const duk_uint32_t *bytecode; /* a closure's DUK_HCOMPFUNC_GET_CODE_BASE() */
	unsigned long instructions;
	const unsigned long *lines; /* one for each instruction */
	const char *file;
	const char *name; /* "" if it has none */
	unsigned long first_line;
	int parent;                 /* the index of the function around it; -1 if none is in flash */
	duk_bool_t is_whole_file;   /* a script's program, or a module's wrapper */
	const char *const *strings; /* its string constants, which include the globals it names; ends with NULL */
} duk__pool_flash_function;

/* In order of address.  One more entry, with NULL bytecode, ends them. */
extern const duk__pool_flash_function duk__pool_flash_functions[];
extern const int duk__pool_flash_function_count;

typedef struct {
	const void *address;
	const char *path; /* such as "Array.prototype" or "lib.js:12: cache" */
} duk__pool_flash_object;

/* In order of address. */
extern const duk__pool_flash_object duk__pool_flash_objects[];
extern const int duk__pool_flash_object_count;

/* The path of an object that scripts can change. */
static inline const char *duk__pool_flash_path(const void *object) {
	int low = 0;

	for (int high = duk__pool_flash_object_count; high - low > 1;) {
		int middle = (low + high) / 2;
		if ((duk_uintptr_t) object < (duk_uintptr_t) duk__pool_flash_objects[middle].address) {
			high = middle;
		} else {
			low = middle;
		}
	}
	return duk__pool_flash_objects[low].path;
}

/* The index of the function that holds an instruction, or -1 if it is not in flash. */
static inline int duk__pool_flash_function_at(const void *instruction) {
	int low = 0;
	int high = duk__pool_flash_function_count;

	while (low < high) {
		int middle = (low + high) / 2;
		const duk__pool_flash_function *function = &duk__pool_flash_functions[middle];
		if ((duk_uintptr_t) instruction < (duk_uintptr_t) function->bytecode) {
			high = middle;
		} else if ((duk_uintptr_t) instruction >=
		           (duk_uintptr_t) (function->bytecode + function->instructions)) {
			low = middle + 1;
		} else {
			return middle;
		}
	}
	return -1;
}

/* Returns false, having written nothing, if the instruction is not in flash. */
static inline duk_bool_t duk__pool_flash_position(const void *instruction, const char **file,
                                                  const char **function, unsigned long *line) {
	int index = duk__pool_flash_function_at(instruction);

	if (index < 0) {
		return 0;
	}
	const duk__pool_flash_function *found = &duk__pool_flash_functions[index];
	*file = found->file;
	*function = found->name;
	*line = found->lines[(const duk_uint32_t *) instruction - found->bytecode];
	return 1;
}

#endif
