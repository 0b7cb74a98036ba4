/* Finds the allocator call in one line of a Duktape or mtrace log. */
#if !defined(POOL_LOG_LINE_H_INCLUDED)
#define POOL_LOG_LINE_H_INCLUDED

#include <stddef.h>
#include <stdint.h>

typedef enum {
	LINE_BLANK,
	LINE_NOISE,
	LINE_MALFORMED,
	/* Malformed if the call's old pointer is live, and noise otherwise. */
	LINE_MALFORMED_IF_LIVE,
	LINE_CALL,
	LINE_MTRACE_START,
	/* mtrace writes a realloc as two lines. */
	LINE_REALLOC_FROM,
	LINE_REALLOC_TO
} line_kind;

/* How a line writes its last pointer, which tells other output that looks like an event from the log's own.
 */
typedef struct {
	int is_number; /* not NULL or FAIL */
	int has_hex_prefix;
	int digits;       /* without leading zeros */
	int follows_word; /* as in "channel A 1023 48000" */
} pointer_spelling;

/* Every call as a realloc.  Pointers are 0 for NULL; sizes saturate. */
typedef struct {
	uint64_t old_pointer;
	uint64_t old_size; /* 0: unknown */
	uint64_t new_pointer;
	uint64_t size;
	int failed;
	int asks_for_nothing; /* an allocation of 0 bytes that got NULL, which is not the same as freeing NULL */
	pointer_spelling spelling;
} log_call;

/* Removes colour codes from `text` in place.  `in_mtrace` admits mtrace lines that name no caller. */
line_kind parse_log_line(char *text, size_t length, int in_mtrace, log_call *call);

#endif
