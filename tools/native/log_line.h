/* Finds the allocator call in one line of a Duktape or mtrace log. */
#if !defined(POOL_LOG_LINE_H_INCLUDED)
#define POOL_LOG_LINE_H_INCLUDED

#include <stddef.h>
#include <stdint.h>

typedef enum {
	LINE_BLANK,
	LINE_NOISE,
	LINE_MALFORMED,
	LINE_CALL,
	LINE_MTRACE_START,
	/* mtrace writes a realloc as two lines. */
	LINE_REALLOC_FROM,
	LINE_REALLOC_TO
} line_kind;

/* Every call as a realloc.  Pointers are 0 for NULL; sizes saturate. */
typedef struct {
	uint64_t old_pointer;
	uint64_t old_size; /* 0: unknown */
	uint64_t new_pointer;
	uint64_t size;
	int failed;
} log_call;

/* Removes colour codes from `text` in place.  `in_mtrace` admits mtrace lines that name no caller. */
line_kind parse_log_line(char *text, size_t length, int in_mtrace, log_call *call);

#endif
