/* duk-run: runs scripts on the allocator, on a host or as semihosted firmware.
 *
 * With DUK_RUN_POOL_CONFIG defined, pool_config.h gives the default table and region.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "duk_alloc_pool.h"
#include "duk_alloc_recorder.h"
#include "run_scripts.h"

#if defined(DUK_RUN_POOL_CONFIG)
#include "pool_config.h"
#else
#define DUK_POOL_REGION_SIZE 250000
#define DUK_POOL_NUM_POOLS 1
static const duk_pool_config duk_pool_configs[] = {{DUK_POOL_ARENA, 1, 0}};
#endif

/* The largest region that compressed pointers reach, or 0, and the static RAM that they take. */
#if defined(DUK_USE_HEAPPTR16) && defined(DUK_USE_ROM_OBJECTS)
#define COMPRESSED_REACH ((DUK__POOL_ROM_FIRST - 1) * 4UL)
#define COMPRESSION_STATIC_BYTES (DUK__POOL_ROM_STATIC_BYTES + sizeof(duk_alloc_pool_ptrcomp_base))
#elif defined(DUK_USE_HEAPPTR16)
#define COMPRESSED_REACH (0xffffUL * 4)
#define COMPRESSION_STATIC_BYTES sizeof(duk_alloc_pool_ptrcomp_base)
#else
#define COMPRESSED_REACH 0UL
#define COMPRESSION_STATIC_BYTES 0u
#endif

/* Duktape seeds string hashes with the heap's address.  Fixing the low bits makes runs repeat. */
#define REGION_ALIGN 0x10000u

enum { MAX_ROWS = 256 };

static const char usage[] =
	"usage: duk-run [--region BYTES] [--table FILE] [--log FILE] [--quiet] SCRIPT...\n"
	"       duk-run --describe\n"
	"A table file has 'size a b' on each line; size 0 is the arena.\n";

static duk_pool_config configs[MAX_ROWS];
static duk_pool_state states[MAX_ROWS];
static duk_pool_global global;
static duk_pool_global_stats after_scripts;

typedef struct {
	unsigned long region_bytes;
	const char *table_path;
	const char *log_path;
	int quiet;
	int first_script;
} arguments;

static int fail(const char *subject, const char *cause) {
	(void) fprintf(stderr, "duk-run: %s: %s\n", subject, cause);
	return RUN_BAD_INPUT;
}

static int parse_arguments(int argc, char **argv, arguments *parsed) {
	int i = 1;

	for (; i < argc && strncmp(argv[i], "--", 2) == 0; i++) {
		const char *flag = argv[i];
		char *end;
		if (strcmp(flag, "--quiet") == 0) {
			parsed->quiet = 1;
		} else if (++i < argc && strcmp(flag, "--table") == 0) {
			parsed->table_path = argv[i];
		} else if (i < argc && strcmp(flag, "--log") == 0) {
			parsed->log_path = argv[i];
		} else if (i == argc || strcmp(flag, "--region") != 0 ||
		           (parsed->region_bytes = strtoul(argv[i], &end, 10), *end != '\0')) {
			return 0;
		}
	}
	parsed->first_script = i;
	return i < argc;
}

/* Returns the number of rows, or 0. */
static int read_table(const char *path) {
	FILE *file = fopen(path, "r");
	char line[64];
	int rows = 0;

	if (file == NULL) {
		return 0;
	}
	while (fgets(line, sizeof(line), file) != NULL) {
		char *at = line;
		duk_pool_config row;
		row.size = (unsigned int) strtoul(at, &at, 10);
		row.a = (unsigned int) strtoul(at, &at, 10);
		const char *last = at;
		row.b = (unsigned int) strtoul(last, &at, 10);
		if (at == last || rows == MAX_ROWS) {
			rows = 0;
			break;
		}
		configs[rows++] = row;
	}
	(void) fclose(file);
	return rows;
}

static char *new_region(unsigned long bytes) {
#if defined(DUK_ALLOC_POOL_PTRCOMP_REGION)
	(void) bytes;
	return DUK_ALLOC_POOL_PTRCOMP_REGION;
#else
	/* Lives until exit. */
	static char *memory;
	memory = bytes > 0x7fffffffUL ? NULL : (char *) malloc(bytes + REGION_ALIGN);
	return memory == NULL ? NULL : memory + (0u - (uintptr_t) memory) % REGION_ALIGN;
#endif
}

#if defined(DUK_ALLOC_POOL_PTRCOMP_REGION)
char DUK_ALLOC_POOL_PTRCOMP_REGION[0x40000] __attribute__((aligned(REGION_ALIGN)));
#endif

static void write_log_line(void *file, const char *line, size_t length) {
	(void) fwrite(line, 1, length, (FILE *) file);
}

static void take_statistics(void) {
	duk_alloc_pool_get_global_stats(&global, &after_scripts);
}

static int describe(void) {
	(void) fprintf(stderr,
	               "duk-run: align=%d pointer_size=%d compressed_reach=%lu row_bytes=%d fixed_bytes=%d\n",
	               DUK_POOL_ALIGNMENT, (int) sizeof(void *), COMPRESSED_REACH, (int) sizeof(states[0]),
	               (int) (sizeof(global) + COMPRESSION_STATIC_BYTES));
	return 0;
}

static int run_on_pool(const arguments *parsed, char **scripts, int count) {
	script_run run = {.alloc = duk_alloc_pool,
	                  .realloc = duk_realloc_pool,
	                  .free = duk_free_pool,
	                  .udata = &global,
	                  .quiet = parsed->quiet};
	FILE *log = NULL;
	duk_pool_recorder recorder;
	duk_pool_global_stats at_exit;

	if (parsed->log_path != NULL) {
		log = fopen(parsed->log_path, "wb");
		if (log == NULL) {
			return fail(parsed->log_path, "cannot write the log");
		}
		run.udata = duk_alloc_recorder_init(&recorder, run.alloc, run.realloc, run.free, run.udata,
		                                    write_log_line, log);
		run.alloc = duk_alloc_recorded;
		run.realloc = duk_realloc_recorded;
		run.free = duk_free_recorded;
	}
	run_outcome outcome = run_scripts(&run, scripts, count, take_statistics);
	duk_alloc_pool_get_global_stats(&global, &at_exit);
	(void) fflush(stdout);
	(void) fprintf(stderr,
	               "duk-run: region_bytes=%lu used_after_scripts=%lu used_at_exit=%lu failed_calls=%lu "
	               "output_bytes=%lu output_digest=%lu\n",
	               parsed->region_bytes, (unsigned long) after_scripts.used_bytes,
	               (unsigned long) at_exit.used_bytes, run.failed_calls, run.output_bytes, run.output_digest);
	if (log != NULL && (ferror(log) | fclose(log)) != 0) {
		return fail(parsed->log_path, "cannot write the log");
	}
	return (int) outcome;
}

int main(int argc, char **argv) {
	arguments parsed = {DUK_POOL_REGION_SIZE, NULL, NULL, 0, 0};

	if (argc == 2 && strcmp(argv[1], "--describe") == 0) {
		return describe();
	}
	if (!parse_arguments(argc, argv, &parsed)) {
		(void) fputs(usage, stderr);
		return RUN_BAD_INPUT;
	}
	const duk_pool_config *table = parsed.table_path == NULL ? duk_pool_configs : configs;
	int rows = parsed.table_path == NULL ? DUK_POOL_NUM_POOLS : read_table(parsed.table_path);
	if (rows == 0 || rows > MAX_ROWS) {
		return fail("--table", "expected a file of 1 to 256 lines of 'size a b'");
	}
	char *region = new_region(parsed.region_bytes);
	if (duk_alloc_pool_init(region, parsed.region_bytes, table, states, rows, &global) == NULL) {
		(void) fail("init", duk_alloc_pool_init_error(region, parsed.region_bytes, table, rows));
		return RUN_NO_HEAP;
	}
	return run_on_pool(&parsed, argv + parsed.first_script, argc - parsed.first_script);
}
