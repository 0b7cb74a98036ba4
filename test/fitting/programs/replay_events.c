/* replay_events EVENTS REGION_BYTES: replays on the table of pool_config.h.  Prints the first
 * failing event or -1, then each row's count and its high-water count.
 */
#include "events.h"
#include "pool_config.h"

static char region[1 << 20] __attribute__((aligned(8)));
static duk_pool_state states[DUK_POOL_NUM_POOLS];
static duk_pool_global global;
static event_log recording;

int main(int argc, char **argv) {
	size_t bytes = strtoul(argv[argc - 1], NULL, 10);
	unsigned long most_arena_bytes = 0;
	long failure = -1;

	load_events(&recording, argv[argc - 2]);
	CHECK(duk_alloc_pool_init(region, bytes, duk_pool_configs, states, DUK_POOL_NUM_POOLS, &global) != NULL);
	for (size_t i = 0; i < recording.count && failure < 0; i++) {
		pool_event event = recording.events[i];
		void **block = &recording.blocks[event.block];
		*block = duk_realloc_pool(&global, *block, event.size);
		failure = *block == NULL && event.size != 0 ? (long) i : -1;
		unsigned long arena_bytes = states[DUK_POOL_NUM_POOLS - 1].used_bytes;
		most_arena_bytes = arena_bytes > most_arena_bytes ? arena_bytes : most_arena_bytes;
	}
	printf("%ld", failure);
	for (int i = 0; i < DUK_POOL_NUM_POOLS; i++) {
		printf(" %u %lu", states[i].count,
		       states[i].size == DUK_POOL_ARENA ? most_arena_bytes : states[i].hwm_used_count);
	}
	printf("\n");
	return 0;
}
