/* The virtual clock, in milliseconds since the trial began.  engine/probes.py connects Date to it. */
#if !defined(TRIAL_CLOCK_H_INCLUDED)
#define TRIAL_CLOCK_H_INCLUDED

double elapsed_ms(void);
/* Does not turn the clock back. */
void wait_until(double time_ms);
/* What a script sees.  Each reading moves the clock on, so that a loop that polls it ends. */
double trial_date_now(void);

#endif
