/* The virtual clock, in milliseconds since the run began.  options.h connects Date to it. */
#if !defined(HARNESS_CLOCK_H_INCLUDED)
#define HARNESS_CLOCK_H_INCLUDED

double elapsed_ms(void);
/* Does not turn the clock back. */
void wait_until(double time_ms);
/* What a script sees.  Each reading moves the clock on, so that a loop that polls it ends. */
double harness_date_now(void);

#endif
