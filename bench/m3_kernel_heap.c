/* m3_kernel_heap EVENTS: replays on a FreeRTOS heap.  Prints the calls, their instructions and the worst
 * call, or nothing if the log does not fit.  FreeRTOS has no realloc, so that is an allocation and a free.
 */
#include "FreeRTOS.h"

#include "events.h"
#include "m3_calls.h"

static event_log recording;
static call_costs costs;

static void *counted(any_hook function, void *argument) {
	void *result;
	unsigned long floor = time_hook(empty_hook, argument, 0, 0, &result);
	unsigned long cost = time_hook(function, argument, 0, 0, &result) - floor;

	costs.calls++;
	costs.total += cost;
	costs.worst = cost > costs.worst ? cost : costs.worst;
	return result;
}

int main(int argc, char **argv) {
	load_events(&recording, argv[argc - 1]);
	/* The first call sets the heap up. */
	vPortFree(pvPortMalloc(1));
	start_clock();
	for (size_t i = 0; i < recording.count; i++) {
		pool_event event = recording.events[i];
		void *block = NULL;
		if (event.size != 0) {
			block = counted(AS_ANY_HOOK(pvPortMalloc), (void *) (uintptr_t) event.size);
			if (block == NULL) {
				return 0;
			}
		}
		if (recording.blocks[event.block] != NULL) {
			(void) counted(AS_ANY_HOOK(vPortFree), recording.blocks[event.block]);
		}
		recording.blocks[event.block] = block;
	}
	printf("%lu %lu %lu\n", costs.calls, costs.total, costs.worst);
	return 0;
}
