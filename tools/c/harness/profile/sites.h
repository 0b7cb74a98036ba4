/* What a profile says of each site.  Call both right after a snapshot. */
#if !defined(HARNESS_SITES_H_INCLUDED)
#define HARNESS_SITES_H_INCLUDED

void tally_peak(void);
/* One record of each key for every site, in the same order. */
void report_sites(void);

#endif
