/* Keeps the block table, and decides when a snapshot is worth its time.
 *
 * The block table's live bytes are never below what is reachable, so a new peak is possible only while they
 * are above the old one.  Far above it a snapshot is always taken.  Just above it one is taken on credit,
 * which the run earns as it goes, so that the time stays in proportion.  Samples have a credit of their own.
 */
#include "profile.h"

#include "../observed.h"
#include "../virtual_board.h"
#include "graph.h"
#include "sites.h"
#include "snapshot.h"
#include "timeline.h"

/* As divisors of the peak. */
enum { JUST_ABOVE = 512, FAR_ABOVE = 16 };
/* For each request and step, in the unit of take_snapshot()'s work. */
enum { PEAK_CREDIT = 32, SAMPLE_CREDIT = 16 };
/* A short run earns little, and its snapshots take no time worth saving. */
enum { FIRST_PEAK_CREDIT = 12000 };
/* As divisors of the run so far, and of its planned length. */
enum { SHORTEST_GAP = 64, LONGEST_GAP = 8, LONGEST_PAUSE_GAP = 4, PLANNED_SAMPLES = 24 };
/* With this many samples between callbacks, those by steps are not needed. */
enum { ENOUGH_PAUSES = 16 };
/* Loading modules is start-up.  One that takes longer than this is the program itself. */
enum { MOST_LOADING_STEPS = 20000 };
enum { SMALL_STACK_BYTES = 2048 };
/* The value of the job's key that asks for a snapshot at every request, to check the others by. */
enum { EXHAUSTIVE = 2 };

static int is_open;
static duk_memory_functions allocator;
static duk_pool_global *watched_pool;

static uint64_t requests, requests_at_snapshot;
static block *newest;
static uint64_t peak_work, sample_work;
static uint64_t steps_at_sample, pauses, pauses_at_sample, start_up_steps;
static double share_at_sample;

typedef struct {
	place where;
	size_t bytes;
} request;

static request largest, failed;

static struct {
	uint32_t bytes;
	uint32_t garbage_bytes;
	size_t allocator_bytes;
	uint64_t steps;
	double ms;
} peak;

static uint64_t effort(void) {
	return requests + run_steps;
}

/* Returns the work. */
static uint32_t look(void) {
	uint64_t new_blocks = requests - requests_at_snapshot;
	uint32_t work = take_snapshot(new_blocks < UINT32_MAX ? (uint32_t) new_blocks : UINT32_MAX);

	requests_at_snapshot = requests;
	if (blocks.live_bytes > peak.bytes) {
		duk_pool_global_stats stats;
		duk_alloc_pool_get_global_stats(watched_pool, &stats);
		peak.bytes = blocks.live_bytes;
		peak.garbage_bytes = blocks.garbage_bytes;
		peak.allocator_bytes = stats.used_bytes;
		peak.steps = run_steps;
		peak.ms = elapsed_ms();
		tally_peak();
		work += 3 * blocks.live_blocks + blocks.garbage_bytes / 16 + 2 * blocks.site_count;
	}
	return work;
}

static uint32_t take_sample(timeline_name name) {
	uint32_t work = look();

	add_sample(name, name == BY_STEPS ? run_steps : (uint64_t) elapsed_ms());
	return work + blocks.live_blocks + blocks.site_count;
}

static int is_sample_due(uint64_t now, uint64_t last, uint64_t longest_gap) {
	int has_credit = sample_work < effort() * SAMPLE_CREDIT;

	return now > last + last / (has_credit ? SHORTEST_GAP : longest_gap);
}

static int may_be_at_peak(void) {
	if (blocks.live_bytes <= peak.bytes) {
		return 0;
	}
	uint32_t excess = blocks.live_bytes - peak.bytes;
	int has_credit = peak_work < FIRST_PEAK_CREDIT + effort() * PEAK_CREDIT;
	return job.profile == EXHAUSTIVE || excess > peak.bytes / (has_credit ? JUST_ABOVE : FAR_ABOVE);
}

static void before_request(void) {
	/* Until a script runs, there is nothing to tell apart. */
	if (blocks.site_count == 1 || !can_take_snapshot()) {
		return;
	}
	if (sample_count(BY_CLOCK) < ENOUGH_PAUSES && is_sample_due(run_steps, steps_at_sample, LONGEST_GAP)) {
		steps_at_sample = run_steps;
		sample_work += take_sample(BY_STEPS);
	} else if (may_be_at_peak()) {
		peak_work += look();
	}
}

static void enter(void *address, size_t size) {
	request made = {place_of_request(), size};

	requests++;
	if (address == NULL) {
		failed = size != 0 && !is_collecting() ? made : failed;
		return;
	}
	if (size > largest.bytes) {
		largest = made;
	}
	newest = enter_block(address, duk_alloc_pool_usable_size(watched_pool, address), site_at(made.where));
	newest->birth = run_steps;
	newest->is_from_compiler = (uint8_t) is_compiling();
}

static void inherit(block *heir, const block *from) {
	heir->origin = from->origin;
	heir->birth = from->birth;
	heir->is_from_compiler = from->is_from_compiler;
}

static void *alloc_profiled(void *udata, duk_size_t size) {
	if (!is_open) {
		return allocator.alloc_func(udata, size);
	}
	before_request();
	void *address = allocator.alloc_func(udata, size);
	enter(address, size);
	return address;
}

/* A block passes to the line that made it grow, but any call may add a little to the value stack. */
static void *realloc_profiled(void *udata, void *old_address, duk_size_t size) {
	if (!is_open) {
		return allocator.realloc_func(udata, old_address, size);
	}
	before_request();
	block *old = block_at(old_address);
	int is_small_stack = size < SMALL_STACK_BYTES && is_value_stack(old_address);
	void *address = allocator.realloc_func(udata, old_address, size);
	enter(address, size);
	if (old != NULL && (address != NULL || size == 0)) {
		if (address != NULL && (newest->bytes <= old->bytes || is_small_stack)) {
			inherit(newest, old);
		}
		remove_block(old, 0);
	}
	newest = NULL;
	return address;
}

static void remove_freed(block *freed) {
	if (is_collecting() && newest != NULL && newest != freed && !freed->is_garbage) {
		/* A collection that compacts a table asks for the new one, and then frees the old. */
		inherit(newest, freed);
	} else if (freed == newest && freed->bytes > peak.bytes / FAR_ABOVE && may_be_at_peak() &&
	           can_take_snapshot()) {
		/* No request came in its lifetime, so no snapshot has seen it. */
		peak_work += look();
	}
	if (freed == newest || is_collecting()) {
		newest = NULL;
	}
	remove_block(freed, is_collecting());
}

static void free_profiled(void *udata, void *address) {
	block *freed = is_open ? block_at(address) : NULL;

	if (freed != NULL) {
		remove_freed(freed);
	}
	allocator.free_func(udata, address);
}

duk_memory_functions open_profile(duk_memory_functions inner, duk_pool_global *pool) {
	allocator = inner;
	watched_pool = pool;
	open_block_table(job.region_bytes);
	is_open = 1;
	return (duk_memory_functions){alloc_profiled, realloc_profiled, free_profiled, inner.udata};
}

/* So that all that the collection frees is known as garbage. */
void profile_collection(void) {
	if (is_open && can_take_snapshot()) {
		(void) look();
		newest = NULL;
	}
}

/* What is reachable now, and 0 where that cannot be told. */
static uint32_t held_bytes(void) {
	if (!is_open || !can_take_snapshot()) {
		return 0;
	}
	(void) look();
	return blocks.live_bytes;
}

/* A file is known by its name, and a module by its number. */
static void report_set_up(const char *name, int module, uint32_t bytes_before) {
	uint32_t bytes = held_bytes();

	if (bytes_before != 0 && bytes > bytes_before) {
		begin_record("set_up");
		add_text(name);
		add_number((unsigned long) module);
		add_number(bytes - bytes_before);
	}
}

void profile_program(const char *name) {
	static const char *last_name;
	static uint32_t bytes_before_last;

	report_set_up(last_name, 0, bytes_before_last);
	last_name = name;
	bytes_before_last = held_bytes();
	start_up_steps = run_steps;
}

/* duk_pool_require.c is compiled to call this in place of duk_call_method(), with the module's `require`
 * second from the top.
 */
void run_profiled_module(duk_context *ctx, duk_idx_t arguments) {
	int module = duk_get_magic(ctx, -2);
	uint32_t bytes_before = module == 0 ? 0 : held_bytes();

	duk_call_method(ctx, arguments);
	report_set_up("", module, bytes_before);
	if (run_steps < MOST_LOADING_STEPS) {
		start_up_steps = run_steps;
	}
}

void profile_pause(double share_done) {
	if (!is_open) {
		return;
	}
	if (pauses++ == 0) {
		start_up_steps = run_steps;
	}
	if (is_sample_due(pauses, pauses_at_sample, LONGEST_PAUSE_GAP) ||
	    share_done >= share_at_sample + 1.0 / PLANNED_SAMPLES) {
		pauses_at_sample = pauses;
		share_at_sample = share_done;
		sample_work += take_sample(BY_CLOCK);
	}
}

reachable_bytes profile_need(void) {
	(void) take_sample(BY_CLOCK);
	return (reachable_bytes){blocks.live_bytes, peak.bytes};
}

static void report_request(const char *key, request reported) {
	begin_record(key);
	add_place(reported.where);
	add_number((unsigned long) reported.bytes);
}

void close_profile(void) {
	if (!is_open || !can_take_snapshot()) {
		return;
	}
	is_open = 0;
	(void) take_sample(BY_STEPS);
	if (pauses > 0) {
		add_sample(BY_CLOCK, (uint64_t) elapsed_ms());
	}
	begin_record("profile");
	add_number(peak.garbage_bytes);
	add_number((unsigned long) peak.allocator_bytes);
	add_wide_number(peak.steps);
	add_wide_number((uint64_t) peak.ms);
	add_wide_number((uint64_t) elapsed_ms());
	add_wide_number(pauses);
	add_wide_number(start_up_steps);
	report_request("largest_request", largest);
	report_request("failed_request", failed);
	report_positions(BY_STEPS);
	report_positions(BY_CLOCK);
	report_sites();
}
