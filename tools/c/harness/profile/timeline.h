/* Each site's reachable bytes over the run, in a fixed number of samples. */
#if !defined(HARNESS_TIMELINE_H_INCLUDED)
#define HARNESS_TIMELINE_H_INCLUDED

#include "blocks.h"

/* One has the whole run, by steps.  The other has the pauses between callbacks, by virtual milliseconds. */
typedef enum { BY_STEPS, BY_CLOCK } timeline_name;

/* Call it right after a snapshot.  It replaces the last sample if that has the same position. */
void add_sample(timeline_name name, uint64_t position);
int sample_count(timeline_name name);

void report_positions(timeline_name name);

void report_samples(timeline_name name, const site *of);

#endif
