#include "log_reader.h"

#include <stdlib.h>
#include <string.h>

#include "log_line.h"
#include "number_map.h"

/* A number of up to SHORT_DIGITS hexadecimal digits may well be something other than a pointer. */
enum { SHORT_DIGITS = 4, UNLIKE_DIGITS = 3 };

struct log_reader {
	log_summary summary;
	log_limits limits;
	int keep_going;
	log_status fatal; /* set by helpers that cannot return it */

	char *line;
	size_t line_length;
	int after_carriage_return;
	int in_mtrace;
	uint64_t realloc_from;

	log_call first_call;
	int began_with_zero; /* an allocation "at 0" came before any event */
	number_map live;     /* pointer -> block << 32 | size; blocks of size 0 have no number */
	number_map requests; /* size -> how often */
	size_t event_capacity;
	size_t refusal_capacity;
	uint32_t *spare_blocks;
	size_t spare_count;
	size_t spare_capacity;
};

static void *resized(log_reader *reader, void *array, size_t bytes) {
	void *moved = realloc(array, bytes);

	if (moved == NULL) {
		reader->fatal = LOG_OUT_OF_MEMORY;
	}
	return moved == NULL ? array : moved;
}

static void count_request(log_reader *reader, uint32_t old_size, uint32_t size) {
	map_entry *requests = map_add(&reader->requests, size);

	if (requests == NULL) {
		reader->fatal = LOG_OUT_OF_MEMORY;
		return;
	}
	requests->value++;
	reader->summary.distinct_sizes = reader->requests.count;
	reader->summary.allocs += old_size == 0;
	reader->summary.reallocs += old_size != 0;
}

static void make_room_for_event(log_reader *reader) {
	log_summary *summary = &reader->summary;

	if (summary->event_count == reader->limits.events) {
		reader->fatal = LOG_TOO_MANY_EVENTS;
	} else if (summary->event_count == reader->event_capacity) {
		size_t capacity = reader->event_capacity + reader->event_capacity / 4 + 4096;
		summary->events = (pool_event *) resized(reader, summary->events, capacity * sizeof(pool_event));
		summary->event_lines =
			(uint32_t *) resized(reader, summary->event_lines, capacity * sizeof(uint32_t));
		reader->event_capacity = capacity;
	}
	if (reader->spare_count == reader->spare_capacity) {
		reader->spare_capacity = reader->spare_capacity * 2 + 1024;
		reader->spare_blocks =
			(uint32_t *) resized(reader, reader->spare_blocks, reader->spare_capacity * sizeof(uint32_t));
	}
}

/* Takes and returns a value of the `live` map; 0 stands for no block. */
static uint64_t add_event(log_reader *reader, uint64_t old_block, uint32_t size) {
	log_summary *summary = &reader->summary;
	uint32_t old_size = (uint32_t) old_block;
	uint32_t block = (uint32_t) (old_block >> 32);

	if (old_size == 0 && size == 0) {
		return 0;
	}
	make_room_for_event(reader);
	if (reader->fatal != LOG_OK) {
		return 0;
	}
	if (old_size == 0) {
		block = reader->spare_count > 0 ? reader->spare_blocks[--reader->spare_count]
		                                : (uint32_t) summary->block_count++;
	}
	if (size == 0) {
		reader->spare_blocks[reader->spare_count++] = block;
	} else {
		count_request(reader, old_size, size);
	}
	summary->live_bytes = summary->live_bytes + size - old_size;
	if (summary->live_bytes > summary->peak_bytes) {
		summary->peak_bytes = summary->live_bytes;
		summary->peak_event = summary->event_count;
	}
	summary->events[summary->event_count].block = block;
	summary->events[summary->event_count].size = size;
	summary->event_lines[summary->event_count++] = (uint32_t) summary->line;
	return size == 0 ? 0 : (uint64_t) block << 32 | size;
}

static void add_refusal(log_reader *reader, const log_call *call) {
	log_summary *summary = &reader->summary;
	const map_entry *old = call->old_pointer == 0 ? NULL : map_find(&reader->live, call->old_pointer);
	uint32_t block =
		old == NULL || old->value == 0 || call->size == 0 ? POOL_NO_BLOCK : (uint32_t) (old->value >> 32);

	if (summary->refusal_count == reader->limits.events) {
		reader->fatal = LOG_TOO_MANY_EVENTS;
	} else if (summary->refusal_count == reader->refusal_capacity) {
		reader->refusal_capacity += reader->refusal_capacity / 4 + 1024;
		summary->refusals = (pool_refusal *) resized(reader, summary->refusals,
		                                             reader->refusal_capacity * sizeof(pool_refusal));
	}
	if (reader->fatal == LOG_OK) {
		summary->refusals[summary->refusal_count++] =
			(pool_refusal){call->size, (uint32_t) summary->event_count, block, (uint32_t) summary->line, 0};
	}
}

static uint64_t forget_pointer(log_reader *reader, uint64_t pointer) {
	map_entry *entry = map_find(&reader->live, pointer);
	uint64_t block = 0;

	if (entry != NULL) {
		block = entry->value;
		map_remove(&reader->live, entry);
	}
	return block;
}

static void free_everything(log_reader *reader) {
	for (size_t i = 0; i < reader->live.capacity; i++) {
		if (reader->live.entries[i].key != 0) {
			(void) add_event(reader, reader->live.entries[i].value, 0);
		}
	}
	map_clear(&reader->live);
}

/* One printf wrote all of a log's pointers, and they point into one kind of memory. */
static int are_unlike(pointer_spelling a, pointer_spelling b) {
	pointer_spelling shorter = a.digits < b.digits ? a : b;
	int gap = abs(a.digits - b.digits);

	return shorter.digits != 0 && gap != 0 &&
	       (a.has_hex_prefix != b.has_hex_prefix ||
	        (shorter.follows_word && shorter.digits <= SHORT_DIGITS && gap >= UNLIKE_DIGITS));
}

/* Other output only ever seems to allocate, and its numbers are shorter than pointers. */
static int only_other_output_came_before(const log_reader *reader, const log_call *call) {
	return reader->summary.allocs == reader->summary.event_count &&
	       reader->first_call.spelling.digits < call->spelling.digits;
}

static void drop_events(log_reader *reader) {
	log_summary *summary = &reader->summary;

	map_clear(&reader->live);
	map_clear(&reader->requests);
	summary->skipped_lines += summary->event_count;
	summary->calls -= summary->event_count;
	summary->event_count = summary->block_count = summary->allocs = summary->distinct_sizes = 0;
	summary->live_bytes = summary->peak_bytes = summary->peak_event = summary->refusal_count = 0;
}

/* What a call contradicts, if anything. */
static log_status check_call(log_reader *reader, const log_call *call) {
	if (reader->summary.event_count != 0 && are_unlike(reader->first_call.spelling, call->spelling)) {
		return LOG_OTHER_OUTPUT;
	}
	if (call->old_pointer != 0) {
		const map_entry *old = map_find(&reader->live, call->old_pointer);
		reader->summary.pointer = call->old_pointer;
		if (old == NULL) {
			return reader->summary.event_count == 0 ? LOG_BEGINS_MID_RUN : LOG_UNKNOWN_POINTER;
		}
		if (call->old_size != 0 && call->old_size != (uint32_t) old->value) {
			return LOG_WRONG_OLD_SIZE;
		}
	}
	if (call->new_pointer != call->old_pointer && call->new_pointer != 0 &&
	    map_find(&reader->live, call->new_pointer) != NULL) {
		int repeats_first = call->old_pointer == 0 && call->new_pointer == reader->first_call.new_pointer &&
		                    call->size == reader->first_call.size;
		reader->summary.pointer = call->new_pointer;
		return repeats_first ? LOG_REBOOT : LOG_POINTER_STILL_LIVE;
	}
	return LOG_OK;
}

static void apply_call(log_reader *reader, const log_call *call) {
	uint64_t block = call->old_pointer == 0 ? 0 : forget_pointer(reader, call->old_pointer);

	if (reader->summary.event_count == 0) {
		reader->first_call = *call;
	}
	if (call->new_pointer == 0) {
		(void) add_event(reader, block, 0);
		return;
	}
	map_entry *entry = map_add(&reader->live, call->new_pointer);
	if (entry == NULL) {
		reader->fatal = LOG_OUT_OF_MEMORY;
		return;
	}
	/* If the pointer is still live, the line that freed it was lost. */
	(void) add_event(reader, entry->value, 0);
	entry->value = add_event(reader, block, (uint32_t) call->size);
}

/* Whether the log gives blocks numbers or offsets from 0, so that the first would read as a failed call. */
static int counts_from_zero(log_reader *reader, const log_call *call) {
	if (reader->summary.event_count != 0) {
		return 0;
	}
	reader->began_with_zero |= call->failed && call->spelling.is_number && !call->spelling.follows_word;
	return reader->began_with_zero && call->new_pointer != 0 && call->spelling.digits <= SHORT_DIGITS;
}

static log_status take_call(log_reader *reader, const log_call *call, int may_repair) {
	if (counts_from_zero(reader, call)) {
		return LOG_ZERO_IS_A_BLOCK;
	}
	if (!call->failed) {
		log_status status = check_call(reader, call);
		if (status != LOG_OTHER_OUTPUT && call->size > reader->limits.block_bytes) {
			return LOG_BLOCK_TOO_LARGE;
		}
		if (status != LOG_OK && !may_repair) {
			return status;
		}
		reader->summary.repairs += status != LOG_OK;
		if (status == LOG_OTHER_OUTPUT) {
			if (call->size > reader->limits.block_bytes || !only_other_output_came_before(reader, call)) {
				reader->summary.skipped_lines++;
				return LOG_OK;
			}
			drop_events(reader);
		} else if (status == LOG_REBOOT) {
			free_everything(reader);
		}
		apply_call(reader, call);
	}
	if (call->failed || call->asks_for_nothing) {
		add_refusal(reader, call);
	}
	reader->summary.calls++;
	reader->summary.failed_calls += (uint64_t) call->failed;
	return reader->fatal;
}

static log_status take_line(log_reader *reader, int may_repair) {
	log_call call;
	line_kind kind = parse_log_line(reader->line, reader->line_length, reader->in_mtrace, &call);

	reader->line_length = 0;
	reader->summary.line++;
	if (kind == LINE_REALLOC_TO) {
		call.old_pointer = reader->realloc_from;
		reader->realloc_from = 0;
	}
	if (kind == LINE_MALFORMED_IF_LIVE) {
		kind = map_find(&reader->live, call.old_pointer) != NULL ? LINE_MALFORMED : LINE_NOISE;
	}
	switch (kind) {
	case LINE_CALL:
	case LINE_REALLOC_TO:
		return take_call(reader, &call, may_repair);
	case LINE_REALLOC_FROM:
		reader->realloc_from = call.old_pointer;
		break;
	case LINE_MTRACE_START:
		reader->in_mtrace = 1;
		break;
	case LINE_MALFORMED:
		if (!may_repair) {
			return LOG_MALFORMED;
		}
		reader->summary.repairs++;
		reader->summary.skipped_lines++;
		break;
	case LINE_NOISE:
		reader->summary.skipped_lines++;
		break;
	default:
		break;
	}
	return LOG_OK;
}

log_reader *log_open(const log_limits *limits, int keep_going) {
	log_reader *reader = (log_reader *) calloc(1, sizeof(*reader));
	char *line = (char *) malloc((size_t) limits->line_bytes);

	if (reader == NULL || line == NULL) {
		free(reader);
		free(line);
		return NULL;
	}
	reader->limits = *limits;
	reader->keep_going = keep_going;
	reader->line = line;
	return reader;
}

log_status log_feed(log_reader *reader, const char *bytes, size_t length) {
	for (size_t start = 0; start < length;) {
		size_t end = start;
		while (end < length && bytes[end] != '\n' && bytes[end] != '\r') {
			end++;
		}
		if (end - start > reader->limits.line_bytes - reader->line_length) {
			reader->summary.line++;
			return LOG_LINE_TOO_LONG;
		}
		memcpy(reader->line + reader->line_length, bytes + start, end - start);
		reader->line_length += end - start;
		if (end == length) {
			break;
		}
		int completes_crlf = reader->after_carriage_return && reader->line_length == 0 && bytes[end] == '\n';
		log_status status = completes_crlf ? LOG_OK : take_line(reader, reader->keep_going);
		if (status != LOG_OK) {
			return status;
		}
		reader->after_carriage_return = bytes[end] == '\r';
		start = end + 1;
	}
	return LOG_OK;
}

log_status log_finish(log_reader *reader) {
	log_status status = reader->line_length == 0 ? LOG_OK : take_line(reader, 0);
	/* A cut takes the end of the line: that is malformed, or shortens the old size of an F. */
	int is_cut = status == LOG_MALFORMED || status == LOG_WRONG_OLD_SIZE ||
	             (status == LOG_UNKNOWN_POINTER && reader->in_mtrace);

	if (is_cut || (status != LOG_OK && status <= LOG_REBOOT && reader->keep_going)) {
		reader->summary.skipped_lines++;
		return LOG_OK;
	}
	return status;
}

const log_summary *log_summary_of(const log_reader *reader) {
	return &reader->summary;
}

void log_copy_sizes(const log_reader *reader, uint64_t *pairs) {
	for (size_t i = 0; i < reader->requests.capacity; i++) {
		if (reader->requests.entries[i].key != 0) {
			*pairs++ = reader->requests.entries[i].key;
			*pairs++ = reader->requests.entries[i].value;
		}
	}
}

void log_close(log_reader *reader) {
	map_clear(&reader->live);
	map_clear(&reader->requests);
	free(reader->summary.events);
	free(reader->summary.event_lines);
	free(reader->summary.refusals);
	free(reader->spare_blocks);
	free(reader->line);
	free(reader);
}
