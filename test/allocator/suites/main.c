#include <stdio.h>

#include "suites.h"

int main(void) {
	test_init();
	test_pools();
	test_arena();
	test_cache();
	test_compression();
	test_diagnostics();
	test_inspect();
	test_checked();
	test_recorder();
	test_static();
	test_random();
	puts("all passed");
	return 0;
}
