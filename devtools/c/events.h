/* Loads a file of events, as builds.write_events() writes it. */
#if !defined(TEST_EVENTS_H_INCLUDED)
#define TEST_EVENTS_H_INCLUDED

#include "../../tools/c/replay/event.h"
#include "check.h"

enum { MAX_EVENTS = 400000, MAX_BLOCKS = 16384 };

typedef struct {
	pool_event events[MAX_EVENTS];
	size_t count;
	void *blocks[MAX_BLOCKS];
} event_log;

static inline void load_events(event_log *log, const char *path) {
	FILE *file = fopen(path, "rb");

	CHECK(file != NULL);
	log->count = fread(log->events, sizeof(pool_event), MAX_EVENTS, file);
	CHECK(log->count > 0 && log->count < MAX_EVENTS && fclose(file) == 0);
	for (size_t i = 0; i < log->count; i++) {
		CHECK(log->events[i].block < MAX_BLOCKS);
	}
}

#endif
