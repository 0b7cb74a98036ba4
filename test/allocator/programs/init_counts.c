/* Reads lines of "region size a b size a b ..." from the file `tables`, and prints the counts of each or
 * "null". Then prints the bytes of the global and of one row's state.
 */
#include "check.h"
#include "duk_alloc_pool.h"

enum { MAX_ROWS = 64 };

static void print_counts(char *line) {
	duk_pool_config table[MAX_ROWS];
	duk_pool_state states[MAX_ROWS];
	duk_pool_global global;
	size_t bytes = strtoul(line, &line, 10);
	char *region = (char *) malloc(bytes + 1);
	int rows = 0;

	for (; *line == ' '; rows++) {
		CHECK(rows < MAX_ROWS);
		table[rows].size = (unsigned int) strtoul(line, &line, 10);
		table[rows].a = (unsigned int) strtoul(line, &line, 10);
		table[rows].b = (unsigned int) strtoul(line, &line, 10);
	}
	CHECK(region != NULL);
	if (duk_alloc_pool_init(region, bytes, table, states, rows, &global) == NULL) {
		printf("null\n");
	} else {
		for (int i = 0; i < rows; i++) {
			printf("%c%u", i == 0 ? '[' : ',', states[i].count);
		}
		printf("]\n");
	}
	free(region);
}

int main(void) {
	FILE *file = fopen("tables", "r");
	char line[2048];

	CHECK(file != NULL);
	while (fgets(line, sizeof(line), file) != NULL) {
		print_counts(line);
	}
	printf("[%d,%d]\n", (int) sizeof(duk_pool_global), (int) sizeof(duk_pool_state));
	return fclose(file);
}
