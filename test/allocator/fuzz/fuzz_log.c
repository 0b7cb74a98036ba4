/* Any bytes: the reader gives an error or coherent events, the same however the bytes are cut into pieces. */
#include "check.h"
#include "log_reader.h"

static const log_limits limits = {200, 100000, 300};

static log_status read_in_pieces(log_reader *reader, const char *text, size_t size, size_t piece) {
	log_status status = LOG_OK;

	for (size_t at = 0; at < size && status == LOG_OK; at += piece) {
		status = log_feed(reader, text + at, size - at < piece ? size - at : piece);
	}
	return status == LOG_OK ? log_finish(reader) : status;
}

static void check_events(const log_summary *summary) {
	uint32_t sizes[300] = {0};
	uint64_t live = 0;
	uint64_t peak = 0;

	for (size_t i = 0; i < summary->event_count; i++) {
		pool_event event = summary->events[i];
		CHECK(event.block < summary->block_count && event.size <= limits.block_bytes);
		CHECK(event.size != 0 || sizes[event.block] != 0);
		CHECK(summary->event_lines[i] >= 1 && summary->event_lines[i] <= summary->line);
		live = live + event.size - sizes[event.block];
		sizes[event.block] = event.size;
		peak = live > peak ? live : peak;
	}
	CHECK(live == summary->live_bytes && peak == summary->peak_bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	for (int keep_going = 0; keep_going < 2; keep_going++) {
		log_reader *whole = log_open(&limits, keep_going);
		log_reader *pieces = log_open(&limits, keep_going);
		const log_summary *summary = log_summary_of(whole);
		log_status status = read_in_pieces(whole, (const char *) data, size, size);

		CHECK(status == read_in_pieces(pieces, (const char *) data, size, 1 + size % 5));
		CHECK(summary->line == log_summary_of(pieces)->line);
		CHECK(summary->peak_bytes == log_summary_of(pieces)->peak_bytes);
		CHECK(!keep_going || status == LOG_OK || status > LOG_REBOOT);
		check_events(summary);
		log_close(whole);
		log_close(pieces);
	}
	return 0;
}
