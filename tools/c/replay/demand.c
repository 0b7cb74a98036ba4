/* What a log asks for, whatever the allocator.  `sizes` is the caller's zeroed array, one entry a block. */
#include <stddef.h>

#include "event.h"

/* Leaves in `sizes` the blocks that are live after `count` events. */
void demand_live_sizes(const pool_event *events, size_t count, uint32_t *sizes) {
	for (size_t i = 0; i < count; i++) {
		sizes[events[i].block] = events[i].size;
	}
}

/* How many events lead up to the first peak of live bytes that stands for `patience` events. */
size_t demand_first_plateau(const pool_event *events, size_t count, uint32_t *sizes, size_t patience) {
	uint64_t live = 0;
	uint64_t peak = 0;
	size_t events_to_peak = 0;

	for (size_t i = 0; i < count && i < events_to_peak + patience; i++) {
		live = live + events[i].size - sizes[events[i].block];
		sizes[events[i].block] = events[i].size;
		if (live > peak) {
			peak = live;
			events_to_peak = i + 1;
		}
	}
	return events_to_peak;
}

static size_t class_of(const uint32_t *limits, size_t classes, uint32_t size) {
	size_t low = 0;

	for (size_t span = classes; span > 1; span -= span / 2) {
		low += limits[low + span / 2 - 1] < size ? span / 2 : 0;
	}
	return low;
}

/* Sorts requests into classes by their ascending `limits`, the last of which takes
 * all that is larger.  Raises peaks[first * classes + last] to the most blocks of
 * classes `first` to `last` that were live at once, for runs of up to `widest` classes.
 * `live` is a zeroed array, one entry a class.
 */
void demand_class_peaks(const pool_event *events, size_t count, uint32_t *sizes, const uint32_t *limits,
                        size_t classes, size_t widest, int32_t *live, int32_t *peaks) {
	for (size_t i = 0; i < count; i++) {
		uint32_t *held = &sizes[events[i].block];
		if (*held != 0) {
			live[*held - 1]--;
		}
		/* Holds the class plus 1, to spare a search at the free. */
		*held = events[i].size == 0 ? 0 : (uint32_t) class_of(limits, classes, events[i].size) + 1;
		if (*held == 0) {
			continue;
		}
		size_t own = *held - 1;
		int32_t below = -++live[own];
		for (size_t first = own + 1; first-- > 0 && own - first < widest;) {
			size_t end = first + widest < classes ? first + widest : classes;
			int32_t *row = peaks + first * classes;
			below += live[first];
			int32_t sum = below;
			for (size_t last = own; last < end; last++) {
				sum += live[last];
				row[last] = sum > row[last] ? sum : row[last];
			}
		}
	}
}
