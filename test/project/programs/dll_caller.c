/* dll_caller LOG REGION: calls the log reader and the replay as the tool does, each in a shared library.
 * Prints the log's peak, its events, and how many of them fit in an arena of REGION bytes.
 */
#include <stdio.h>
#include <stdlib.h>

#include "duk_alloc_pool.h"
#include "log_reader.h"

void *replay_open(const duk_pool_config *configs, int rows, size_t region_bytes, size_t block_count);
size_t replay_run(void *heap, const pool_event *events, size_t count);
void replay_close(void *heap);

static int feed(log_reader *reader, const char *path) {
	static char chunk[4096];
	FILE *file = fopen(path, "rb");
	log_status status = LOG_OK;

	if (file == NULL) {
		return 0;
	}
	for (size_t length = 1; length != 0 && status == LOG_OK;) {
		length = fread(chunk, 1, sizeof(chunk), file);
		status = log_feed(reader, chunk, length);
	}
	return fclose(file) == 0 && status == LOG_OK && log_finish(reader) == LOG_OK;
}

int main(int argc, char **argv) {
	static const log_limits limits = {1000, 1000000, 1000000};
	static const duk_pool_config arena = {DUK_POOL_ARENA, 1, 0};
	log_reader *reader = log_open(&limits, 0);

	if (argc != 3 || reader == NULL || !feed(reader, argv[1])) {
		return 1;
	}
	const log_summary *log = log_summary_of(reader);
	void *heap = replay_open(&arena, 1, strtoul(argv[2], NULL, 10), (size_t) log->block_count);
	if (heap == NULL) {
		return 1;
	}
	size_t done = replay_run(heap, log->events, (size_t) log->event_count);
	(void) printf("%lu %lu %lu\n", (unsigned long) log->peak_bytes, (unsigned long) log->event_count,
	              (unsigned long) done);
	replay_close(heap);
	log_close(reader);
	return 0;
}
