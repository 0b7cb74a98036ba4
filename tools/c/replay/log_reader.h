/* Turns a log, fed in pieces of any size, into events. */
#if !defined(POOL_LOG_READER_H_INCLUDED)
#define POOL_LOG_READER_H_INCLUDED

#include <stddef.h>

#include "event.h"

typedef struct log_reader log_reader;

/* formats/log_library.py and logs.py mirror the types below. */

typedef enum {
	LOG_OK,
	/* `keep_going` repairs these. */
	LOG_MALFORMED,
	LOG_BEGINS_MID_RUN,
	LOG_UNKNOWN_POINTER,
	LOG_POINTER_STILL_LIVE,
	LOG_WRONG_OLD_SIZE,
	LOG_OTHER_OUTPUT,
	LOG_REBOOT,
	/* Nothing repairs these. */
	LOG_ZERO_IS_A_BLOCK,
	LOG_LINE_TOO_LONG,
	LOG_BLOCK_TOO_LARGE,
	LOG_TOO_MANY_EVENTS,
	LOG_OUT_OF_MEMORY
} log_status;

typedef struct {
	uint64_t line_bytes;
	uint64_t block_bytes; /* below 4 GiB */
	uint64_t events;      /* and as many refusals; below 2^32 */
} log_limits;

typedef struct {
	pool_event *events;
	uint32_t *event_lines;
	pool_refusal *refusals;
	uint64_t event_count;
	uint64_t refusal_count;
	uint64_t block_count;
	uint64_t line;    /* the last one read, which is the bad one after an error */
	uint64_t pointer; /* that an error is about */
	uint64_t calls;   /* also those that change nothing */
	uint64_t failed_calls;
	uint64_t skipped_lines;
	uint64_t repairs;
	uint64_t allocs;
	uint64_t reallocs;
	uint64_t live_bytes;
	uint64_t peak_bytes;
	uint64_t peak_event;
	uint64_t distinct_sizes;
} log_summary;

/* NULL when out of memory. */
log_reader *log_open(const log_limits *limits, int keep_going);
/* After anything but LOG_OK, only log_summary_of() and log_close() may be called. */
log_status log_feed(log_reader *reader, const char *bytes, size_t length);
/* Reads a last line that has no line end; if it makes no sense it was cut off, and is skipped. */
log_status log_finish(log_reader *reader);
const log_summary *log_summary_of(const log_reader *reader);
/* Writes `distinct_sizes` pairs of size and number of requests, in no order. */
void log_copy_sizes(const log_reader *reader, uint64_t *pairs);
void log_close(log_reader *reader);

#endif
