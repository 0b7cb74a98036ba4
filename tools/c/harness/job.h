/* What one run is asked to do.  harness/runner.py writes the file, with "key value" on each line. */
#if !defined(HARNESS_JOB_H_INCLUDED)
#define HARNESS_JOB_H_INCLUDED

#include "duk_alloc_pool.h"

enum { JOB_MAX_ROWS = 256 };

typedef enum { PRERUN, STAND_IN, SCRIPT, LOADED, MODULE } file_kind;

/* How long timers run.  The first two also end at `run_for_ms`. */
enum { SHORT_RUN, WHOLE_RUN, UNTIL_SETTLED };

/* What happens to the values that the board hands to scripts.  See inputs.c. */
enum { INPUTS_UNSEEN, INPUTS_WATCHED, INPUTS_SHORTENED };

/* A script, stand-in or module.  Unless it is in flash, its text is in the file NUMBER.js. */
typedef struct job_file {
	struct job_file *next;
	int number;
	file_kind kind;
	int is_compiled;
	char *name;
	char label[16]; /* "/NUMBER", which no name in flash can be */
} job_file;

/* In module `from`, or in a script if that is 0, require(id) gives `module`. */
typedef struct job_link {
	struct job_link *next;
	int from;
	int module;
	char *id;
} job_link;

typedef struct {
	duk_pool_config rows[JOB_MAX_ROWS];
	int row_count;
	unsigned long region_bytes;
	unsigned long region_offset;
	unsigned long ballast_bytes;
	unsigned long collect_percent;
	unsigned long compacts;
	unsigned long seed;
	unsigned long inputs;
	unsigned long lowers_counts;
	unsigned long padding_percent; /* the most that padding.c adds to a length */
	unsigned long input_seed;      /* for shortening and padding */
	unsigned long max_collections; /* 0: any number */
	unsigned long length;
	double run_for_ms;  /* 0: no end */
	double work_budget; /* for UNTIL_SETTLED, as is the next */
	double longest_ms;
	unsigned long lists_names;    /* report the names in use, and the functions that never ran */
	unsigned long profile;        /* say which lines hold the heap */
	unsigned long follows_awaits; /* report each await that never resumed */
	unsigned long shows_output;   /* also send what scripts print to standard output, line by line */
	char *globals;                /* the runtime's globals to define, each between spaces */
	char *log_path;
	char *output_path;
	job_file *programs; /* in the order in which they run */
	job_file *modules;
	job_link *links;
} harness_job;

extern harness_job job;

void read_job(const char *path);
int job_wants(const char *global);

#endif
