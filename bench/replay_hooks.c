/* replay_hooks LIBRARY EVENTS ROUNDS: prints the nanoseconds of the fastest round. */
#include <time.h>

#include "events.h"
#include "hooks.h"

static event_log recording;

/* Callgrind counts inside this function.  The logs end with nothing live. */
__attribute__((noinline)) void measured(hook_set hooks) {
	for (const pool_event *event = recording.events; event < recording.events + recording.count; event++) {
		void **block = &recording.blocks[event->block];
		if (event->size == 0) {
			hooks.free(hooks.udata, *block);
			*block = NULL;
		} else {
			*block = *block == NULL ? hooks.alloc(hooks.udata, event->size)
			                        : hooks.realloc(hooks.udata, *block, event->size);
			CHECK(*block != NULL);
		}
	}
}

static long long nanoseconds(void) {
	struct timespec now;

	CHECK(clock_gettime(CLOCK_MONOTONIC, &now) == 0);
	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

int main(int argc, char **argv) {
	long long best = -1;

	CHECK(argc == 4);
	hook_set hooks = load_hooks(argv[1]);
	load_events(&recording, argv[2]);
	for (long rounds = strtol(argv[3], NULL, 10); rounds > 0; rounds--) {
		long long start = nanoseconds();
		measured(hooks);
		long long took = nanoseconds() - start;
		best = best < 0 || took < best ? took : best;
	}
	printf("%lld\n", best);
	return 0;
}
