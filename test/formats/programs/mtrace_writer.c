/* Makes glibc write a log whose peak is 6,024 live bytes. */
#include <mcheck.h>
#include <stdint.h>
#include <stdlib.h>

int main(void) {
	volatile size_t too_much = SIZE_MAX / 4;

	mtrace();
	void *volatile small = malloc(24);
	void *volatile zeroed = calloc(10, 100);
	void *volatile grown = realloc(NULL, 100);
	free(malloc(too_much));
	void *volatile moved = realloc(grown, 5000);
	if (moved == NULL) {
		abort();
	}
	void *volatile refused = realloc(moved, too_much);
	free(refused == NULL ? moved : refused);
	free(zeroed);
	free(small);
	muntrace();
	return 0;
}
