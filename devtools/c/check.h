/* What every C test shares. */
#if !defined(TEST_CHECK_H_INCLUDED)
#define TEST_CHECK_H_INCLUDED

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(fact) ((fact) ? (void) 0 : check_failed(__FILE__, __LINE__, #fact))

#define COUNT(array) ((int) (sizeof(array) / sizeof((array)[0])))

__attribute__((noreturn)) static inline void check_failed(const char *file, int line, const char *fact) {
	(void) printf("%s:%d: failed: %s\n", file, line, fact);
	(void) fflush(stdout);
	exit(1);
}

/* xorshift32, so that every platform draws the same numbers.  The state must not be 0. */
static inline unsigned int next_random(unsigned int *state) {
	*state ^= *state << 13;
	*state ^= *state >> 17;
	*state ^= *state << 5;
	return *state;
}

#endif
