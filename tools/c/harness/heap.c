/* The region, and hooks that keep a digest of every call: equal digests mean the same run. */
#include <stdio.h>
#include <stdlib.h>

#include "duk_alloc_recorder.h"
#include "duk_pool_require.h"
#include "duk_pool_runtime.h"
#include "harness.h"
#include "origins.h"

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
#include "duk_alloc_collect.h"
#endif
#if defined(HARNESS_HEADER) && !defined(HARNESS_FLASH)
#include "pool_config.h"
#endif

/* The largest region that the engine's 16-bit fields allow, or 0.  A reference takes over 6 bytes of it. */
#if defined(DUK_USE_HEAPPTR16) && defined(DUK_USE_ROM_OBJECTS)
#define REACH ((DUK__POOL_ROM_FIRST - 1) * 4UL)
#elif defined(DUK_USE_HEAPPTR16)
#define REACH (0xffffUL * 4)
#elif defined(DUK_USE_REFCOUNT16) && defined(DUK_USE_REFERENCE_COUNTING)
#define REACH (0x10000UL * 6)
#else
#define REACH 0UL
#endif

#if defined(DUK_USE_HEAPPTR16) && defined(DUK_USE_ROM_OBJECTS)
#define COMPRESSION_STATIC_BYTES (DUK__POOL_ROM_STATIC_BYTES + sizeof(duk_alloc_pool_ptrcomp_base))
#elif defined(DUK_USE_HEAPPTR16)
#define COMPRESSION_STATIC_BYTES sizeof(duk_alloc_pool_ptrcomp_base)
#else
#define COMPRESSION_STATIC_BYTES 0u
#endif

/* Duktape seeds string hashes with the heap's address, so the job chooses its low bits. */
#define REGION_ALIGN 0x10000u

#if defined(DUK_ALLOC_POOL_PTRCOMP_REGION)
/* Its address is fixed at link time, so no offset applies. */
char DUK_ALLOC_POOL_PTRCOMP_REGION[0x40000] __attribute__((aligned(128)));
#endif

static duk_pool_global global;
static duk_pool_recorder recorder;
static FILE *log_file;
static duk_memory_functions allocator;
static const char *first_block;
static uint32_t call_digest = DIGEST_START;
static duk_pool_global *pool;
static unsigned long failed_calls;
unsigned long requests;

static uint32_t place_of(const void *block) {
	return block == NULL ? 1 : (uint32_t) ((const char *) block - first_block);
}

static void *observed(void *block, duk_size_t size) {
	if (first_block == NULL) {
		first_block = (const char *) block;
	}
	requests++;
	call_digest = digested(digested(call_digest, (uint32_t) size), place_of(block));
	if (block == NULL && size != 0) {
		failed_calls++;
		on_failed_call();
	}
	return block;
}

static void *alloc_observed(void *udata, duk_size_t size) {
	return observed(allocator.alloc_func(udata, size), size);
}

static void *realloc_observed(void *udata, void *block, duk_size_t size) {
	return observed(allocator.realloc_func(udata, block, size), size);
}

static void free_observed(void *udata, void *block) {
	call_digest = digested(call_digest, place_of(block));
	on_free(block);
	allocator.free_func(udata, block);
}

static void write_log_line(void *unused, const char *line, size_t length) {
	(void) unused;
	(void) fwrite(line, 1, length, log_file);
}

/* duk_pool_app.c is compiled to call this in place of duk_create_heap(). */
duk_context *create_observed_heap(duk_alloc_function alloc_hook, duk_realloc_function realloc_hook,
                                  duk_free_function free_hook, void *udata, duk_fatal_function fatal) {
	pool = (duk_pool_global *) udata;
	allocator = (duk_memory_functions){alloc_hook, realloc_hook, free_hook, udata};
	if (job.log_path != NULL) {
		log_file = fopen(job.log_path, "wb");
		if (log_file == NULL) {
			give_up("cannot write the log");
		}
		udata = duk_alloc_recorder_init(&recorder, alloc_hook, realloc_hook, free_hook, udata, write_log_line,
		                                NULL);
		allocator =
			(duk_memory_functions){duk_alloc_recorded, duk_realloc_recorded, duk_free_recorded, udata};
	}
	if (job.profile) {
		allocator = open_profile(allocator, &global);
	}
	duk_context *ctx = duk_create_heap(alloc_observed, realloc_observed, free_observed, udata, fatal);
	if (ctx != NULL) {
		note_random_state(ctx);
	}
	return ctx;
}

#if defined(HARNESS_HEADER) && defined(HARNESS_FLASH)
static duk_context *new_heap(const duk_pool_board *board) {
	return duk_pool_start(board);
}
#else
static void *init_region(const duk_pool_config *rows, int row_count, size_t bytes) {
	static duk_pool_state states[JOB_MAX_ROWS];
	static char *region;

#if defined(DUK_ALLOC_POOL_PTRCOMP_REGION)
	region = DUK_ALLOC_POOL_PTRCOMP_REGION;
#else
	region = (char *) malloc(bytes + REGION_ALIGN + job.region_offset);
	if (region == NULL) {
		give_up("no memory for the region");
	}
	region += (0u - (uintptr_t) region) % REGION_ALIGN + job.region_offset;
#endif
	return duk_alloc_pool_init(region, bytes, rows, states, row_count, &global);
}

/* Long-lived blocks of mixed sizes, like those of a few more bindings. */
static void take_ballast(unsigned long bytes) {
	static uint32_t mix;

	while (bytes > 0) {
		mix = digested(mix, (uint32_t) (job.seed + job.region_offset + bytes));
		unsigned long size = 12 + 4 * ((mix >> 16) % 14);
		if (duk_alloc_pool(&global, size) == NULL) {
			end_run("out_of_memory");
		}
		bytes -= size < bytes ? size : bytes;
	}
}

static duk_context *new_heap(const duk_pool_board *board) {
#if defined(HARNESS_HEADER)
	void *udata = init_region(duk_pool_configs, DUK_POOL_NUM_POOLS, DUK_POOL_REGION_SIZE);
#else
	void *udata = init_region(job.rows, job.row_count, job.region_bytes);
#endif
	if (udata == NULL) {
		return NULL;
	}
	take_ballast(job.ballast_bytes);
	duk__pool_reset_runtime(board);
	duk_context *ctx =
		create_observed_heap(duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata, board->on_fatal);
#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
	if (ctx != NULL) {
		duk_alloc_pool_collect_early(udata, ctx, (unsigned int) job.collect_percent);
	}
#endif
	int has_modules = ctx != NULL && (!job_wants("require") || duk__pool_define_require(ctx));
	return has_modules && duk__pool_define_globals(ctx) ? ctx : NULL;
}
#endif

#if defined(DUK_ALLOC_POOL_COMPACT)
static void move_observed(void *udata, void *from, void *to, size_t bytes) {
	move_origin(from, to);
	if (log_file != NULL) {
		duk__recorder_log_move(udata, from, to, bytes);
	}
}

/* The profiler knows blocks by their addresses.  It looks at what is alive, which compacting does not change.
 */
static void set_up_compaction(void) {
	duk__pool_runtime.compactor.pool = job.compacts && !job.profile ? pool : NULL;
	duk__pool_runtime.compactor.on_move = move_observed;
}
#else
static void set_up_compaction(void) {
}
#endif

duk_context *start_runtime(const duk_pool_board *board) {
	duk_context *ctx = new_heap(board);

	if (ctx == NULL) {
		end_run("out_of_memory");
	}
	set_up_compaction();
	return ctx;
}

size_t used_bytes(void) {
#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
	return pool->duk__collect.used_bytes;
#else
	return 0;
#endif
}

void close_heap_records(void) {
	report_figure("requests", requests);
	report_figure("failed_calls", failed_calls);
	report_figure("call_digest", call_digest);
	if (log_file != NULL && (ferror(log_file) | fclose(log_file)) != 0) {
		give_up("cannot write the log");
	}
}

void report_machine(void) {
#if defined(DUK_ALLOC_POOL_BY_ADDRESS)
	report_figure("by_address", 1);
#endif
#if defined(DUK_ALLOC_POOL_CACHE)
	report_figure("cache", 1);
#endif
#if defined(DUK_ALLOC_POOL_BOUNDED_CACHE)
	report_figure("bounded_cache", 1);
#endif
#if defined(DUK_ALLOC_POOL_COLLECT_EARLY) && defined(DUK_USE_VOLUNTARY_GC)
	report_figure("can_collect_early", 1);
#endif
#if defined(DUK_ALLOC_POOL_COMPACT)
	report_figure("can_compact", 1);
#endif
	report_figure("align", DUK_POOL_ALIGNMENT);
	report_figure("pointer_size", sizeof(void *));
	report_figure("reach", REACH);
	report_figure("row_bytes", sizeof(duk_pool_state));
#if defined(HARNESS_FLASH)
	report_figure("runtime_bytes", sizeof(duk__pool_runtime));
#endif
	report_figure("fixed_bytes", sizeof(global) + COMPRESSION_STATIC_BYTES);
}
