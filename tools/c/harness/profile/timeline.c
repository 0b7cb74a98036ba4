#include "timeline.h"

#include <string.h>

/* `slot` is where each site keeps its bytes. */
typedef struct {
	uint64_t position;
	int slot;
} sample;

typedef struct {
	sample samples[SAMPLE_SLOTS];
	int count;
} timeline;

static timeline timelines[TIMELINES];

/* Drops the sample that leaves the smallest gap, so that the rest stay about evenly spread. */
static int freed_slot(timeline *line) {
	sample *samples = line->samples;
	int closest = 1;

	for (int i = 2; i < line->count - 1; i++) {
		if (samples[i + 1].position - samples[i - 1].position <
		    samples[closest + 1].position - samples[closest - 1].position) {
			closest = i;
		}
	}
	int slot = samples[closest].slot;
	line->count--;
	memmove(&samples[closest], &samples[closest + 1], (size_t) (line->count - closest) * sizeof(*samples));
	return slot;
}

static int next_slot(timeline *line, uint64_t position) {
	if (line->count > 0 && line->samples[line->count - 1].position == position) {
		return line->samples[--line->count].slot;
	}
	return line->count < SAMPLE_SLOTS ? line->count : freed_slot(line);
}

void add_sample(timeline_name name, uint64_t position) {
	timeline *line = &timelines[name];
	int slot = next_slot(line, position);

	line->samples[line->count++] = (sample){position, slot};
	for (site *each = blocks.sites; each != NULL; each = each->next) {
		each->samples[name][slot] = 0;
	}
	for (const block *each = blocks.live.next; each != &blocks.live; each = each->next) {
		each->origin->samples[name][slot] += each->bytes;
	}
}

int sample_count(timeline_name name) {
	return timelines[name].count;
}

void report_positions(timeline_name name) {
	begin_record("positions");
	for (int i = 0; i < timelines[name].count; i++) {
		add_wide_number(timelines[name].samples[i].position);
	}
}

void report_samples(timeline_name name, const site *of) {
	begin_record(name == BY_STEPS ? "by_steps" : "by_clock");
	for (int i = 0; i < timelines[name].count; i++) {
		add_wide_number(of->samples[name][timelines[name].samples[i].slot]);
	}
}
