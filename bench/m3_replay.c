/* m3_replay EVENTS: prints the calls, their instructions, and the worst alloc or free. */
#include "events.h"
#include "m3_calls.h"

void *bench_open(void);

static event_log recording;

int main(int argc, char **argv) {
	void *udata = bench_open();
	call_costs plain = {0, 0, 0};
	call_costs reallocs = {0, 0, 0};

	load_events(&recording, argv[argc - 1]);
	start_clock();
	for (size_t i = 0; i < recording.count; i++) {
		pool_event event = recording.events[i];
		void **block = &recording.blocks[event.block];
		*block =
			counted_call(*block != NULL && event.size != 0 ? &reallocs : &plain, udata, *block, event.size);
		CHECK(event.size == 0 || *block != NULL);
	}
	printf("%lu %lu %lu\n", plain.calls + reallocs.calls, plain.total + reallocs.total, plain.worst);
	return 0;
}
