/* Linked into any firmware, prints all its instructions at exit.  Needs -icount shift=0. */
#include <stdio.h>

#include "m3_clock.h"

__attribute__((constructor)) static void start(void) {
	start_clock();
}

__attribute__((destructor)) static void report(void) {
	printf("instructions %llu\n", (unsigned long long) read_clock() * NANOSECONDS_PER_TICK);
}
