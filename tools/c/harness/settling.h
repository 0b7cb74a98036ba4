/* Decides when timers have run long enough to show a script's whole need.  It needs the profiler. */
#if !defined(HARNESS_SETTLING_H_INCLUDED)
#define HARNESS_SETTLING_H_INCLUDED

/* Call it between callbacks.  True once every timer has had two turns and the need has stopped growing, or
 * the job's budget of work is spent.
 */
int has_looked_enough(int is_past_short_run);

/* Reports what profiling/lengths.py needs to know, however the run ended. */
void report_settling(void);

#endif
