/* m3_any_call ROUNDS: searches for the slowest alloc, free and realloc with the table of pool_config.h, and
 * prints their instructions.  Calls that borrow or fail count too.  The copy that a realloc makes does not.
 *
 * It first tries every block of the pools.  Each round then makes random calls, and builds heaps in which one
 * call has the most to do. Link with --wrap=memmove.
 */
#include "check.h"
#include "m3_calls.h"
#include "pool_config.h"

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
#include "duk_alloc_collect.h"
#endif

enum { MAX_BLOCKS = 160, MAX_SIZES = 12, COPY_BYTES = 1024 };
enum { CALLS_A_ROUND = 1500, CALLS_A_PHASE = 50, BUILT_CASES_A_ROUND = 20 };

static char region[DUK_POOL_REGION_SIZE] __attribute__((aligned(8)));
static duk_pool_state states[DUK_POOL_NUM_POOLS];
static duk_pool_global global;
static call_costs allocs, frees, reallocs;
static unsigned long instructions_a_word;
static unsigned int random_state = 1;
static int is_searching;

/* NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp): the linker's names */
void *__real_memmove(void *to, const void *from, size_t bytes);

/* No block is ever read, so the search can leave out the C library's copy. */
void *__wrap_memmove(void *to, const void *from, size_t bytes) {
	return is_searching ? to : __real_memmove(to, from, bytes);
}
/* NOLINTEND(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp) */

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
static duk_int_t *countdown;

duk_int_t *duk__pool_countdown_of(duk_context *ctx) {
	return (void) ctx, countdown;
}

static void start_collecting(void) {
	/* It must be too large for the pools, all of whose blocks get freed. */
	countdown =
		(duk_int_t *) duk_alloc_pool_zeroed(&global, 1, global.duk__largest_size + sizeof(*countdown));
	duk_alloc_pool_collect_early(&global, NULL, 1);
}

/* A rise of the countdown is a collection, after which the hooks work out a new limit. */
static void pretend_to_collect(void) {
	++*countdown;
}
#else
#define start_collecting() ((void) 0)
#define pretend_to_collect() ((void) 0)
#endif

static unsigned int below(size_t limit) {
	return next_random(&random_state) % limit;
}

static void open_heap(void) {
	CHECK(duk_alloc_pool_init(region, sizeof(region), duk_pool_configs, states, DUK_POOL_NUM_POOLS, &global));
	start_collecting();
}

static int is_in_arena(const char *block) {
	return block >= global.duk__start + global.duk__pool_bytes;
}

#if defined(DUK_ALLOC_POOL_ARENA)
/* Of a realloc that has to move a block of the arena. */
static unsigned long cost_of_moving(size_t bytes) {
	call_costs costs = {0, 0, 0};
	void *block;

	CHECK(duk_alloc_pool_init_buffer(region, 16 * COPY_BYTES) != NULL);
	block = duk_alloc_pool(region, bytes);
	CHECK(duk_alloc_pool(region, 8) != NULL && block != NULL);
	CHECK(counted_call(&costs, region, block, 3 * COPY_BYTES) != block);
	return costs.worst;
}

/* Where the arena copies with a loop of its own, this finds what each word costs. */
static void measure_copying(void) {
	instructions_a_word =
		(cost_of_moving(2 * COPY_BYTES) - cost_of_moving(COPY_BYTES) + 128) / (COPY_BYTES / 4);
}
#endif

static void *counted_realloc(char *old, size_t size) {
	call_costs costs = {0, 0, 0};
	size_t capacity = duk_alloc_pool_usable_size(&global, old);
	char *block = (char *) counted_call(&costs, &global, old, size);

	if (block == NULL) {
		block = old;
	} else if (block != old && is_in_arena(old) && is_in_arena(block)) {
		costs.worst -= instructions_a_word * (((size < capacity ? size : capacity) + 3) / 4);
	}
	reallocs.worst = costs.worst > reallocs.worst ? costs.worst : reallocs.worst;
	return block;
}

/* A size of 0 frees. */
static void call(void **block, size_t size) {
	pretend_to_collect();
	if (*block != NULL && size != 0) {
		*block = counted_realloc((char *) *block, size);
	} else {
		*block = counted_call(size == 0 ? &frees : &allocs, &global, *block, size);
	}
}

static void use_up(duk_pool_state *row, unsigned int blocks_left) {
	duk_pool_stats stats;

	duk_alloc_pool_get_pool_stats(row, &stats);
	for (size_t count = stats.free_count; count > blocks_left; count--) {
		CHECK(duk_alloc_pool(&global, row->size) != NULL);
	}
}

/* Leaves each pool a few blocks or none, so that requests reach the arena, borrow and fail. */
static void use_up_pools(unsigned int most_left) {
	for (int i = 0; i < DUK_POOL_NUM_POOLS - global.duk__has_arena; i++) {
		use_up(&states[i], below(most_left + 1));
	}
}

/* Blocks have only a few sizes, so that lists grow long and gaps lie side by side. */
static void play_at_random(void) {
	void *blocks[MAX_BLOCKS] = {NULL};
	size_t sizes[MAX_SIZES];
	unsigned int block_count = MAX_BLOCKS / 4 + below(MAX_BLOCKS * 3 / 4);
	unsigned int size_count = 2 + below(MAX_SIZES - 1);
	unsigned int octaves = 2 + below(11);
	unsigned int frees_in_8 = 0;

	open_heap();
	use_up_pools(below(3));
	for (unsigned int i = 0; i < size_count; i++) {
		sizes[i] = 1 + below((size_t) 16 << below(octaves));
	}
	for (unsigned int i = 0; i < block_count; i++) {
		call(&blocks[i], sizes[below(size_count)]);
	}
	if (below(2) == 0) {
		(void) duk_alloc_pool(&global, duk_alloc_pool_largest_free(&global));
	}
	for (int i = 0; i < CALLS_A_ROUND; i++) {
		size_t size = sizes[below(size_count)];
		frees_in_8 = i % CALLS_A_PHASE == 0 ? 1 + below(7) : frees_in_8;
		/* A size that is a little larger misses the gaps of its own list. */
		size += below(4) == 0 ? below(size / 2 + 1) : 0;
		call(&blocks[below(block_count)], below(8) < frees_in_8 ? 0 : size);
	}
}

/* Gives each block of each pool a new size, while only the highest pool block is free to be borrowed. */
static void play_every_pool_block(int frees_it) {
	char *highest = NULL;

	open_heap();
	use_up_pools(0);
	for (duk_pool_state *row = states + DUK_POOL_NUM_POOLS - 1 - global.duk__has_arena; row >= states;
	     row--) {
		for (unsigned int i = 1; i <= row->count; i++) {
			void *block = row->alloc_end - (size_t) i * row->size;
			void *borrowed = NULL;
			highest = highest == NULL ? (char *) block : highest;
			call(&block, frees_it || block == highest ? 0 : row->size + 1);
			call(&block, 0);
			use_up(row, highest + row->size == row->alloc_end);
			call(&borrowed, row->size);
			call(&borrowed, 0);
		}
	}
}

/* Lets a request borrow, after a look at every row.  The pools must be used up. */
static void give_back_highest(void) {
	for (const duk_pool_state *row = states + DUK_POOL_NUM_POOLS - 1; row > states; row--) {
		if (row[-1].count != 0) {
			duk_free_pool(&global, row[-1].alloc_end - row[-1].size);
			return;
		}
	}
}

/* Growing at the top puts a block of any size right after the one before. */
static void *lay(size_t size) {
	void *block = duk_realloc_pool(&global, duk_alloc_pool(&global, 8), size);

	CHECK(block != NULL);
	return block;
}

static void *lay_walled(size_t size) {
	void *block = lay(size);

	(void) lay(8 + below(32));
	return block;
}

/* The shortest block is the last that a draining cache finds, and it lies between two gaps.  So does the
 * block of the last call.  Each list that they join or search has either no gap, or four that lie lower.
 */
static void play_built_case(void) {
	enum { DECOYS = 4, MAX_GAPS = 28 };
	int is_refused = below(4) == 0;
	size_t side = is_refused ? 56 + below(16) : 64 + below(200);
	size_t own = 100 + below(300);
	size_t usual_request = below(4) == 0 ? 65 + below(190) : own + 2 * side + 8 + below(400);
	size_t request = is_refused ? 2 * side + 12 + below(8) : usual_request;
	const size_t decoy_sizes[] = {2 * side + 8, 2 * side + own, side, request - 4, 2 * request, request + 64};
	void *gaps[MAX_GAPS];
	void *fillers[MAX_GAPS + 1];
	void *middles[2];
	void *nothing = NULL;
	int gap_count = 0;

	open_heap();
	use_up_pools(0);
	if (below(2) == 0) {
		give_back_highest();
	}
	for (int i = 0; i < COUNT(decoy_sizes); i++) {
		int is_left_out = below(3) == 0 || (is_refused && decoy_sizes[i] >= request);
		for (int left = is_left_out ? 0 : DECOYS; left > 0; left--) {
			gaps[gap_count++] = lay_walled(decoy_sizes[i]);
		}
	}
	for (int i = 0; i < COUNT(middles); i++) {
		gaps[gap_count++] = lay(side);
		middles[i] = lay(i == 0 ? 8 : own);
		gaps[gap_count++] = lay_walled(side);
	}
	for (int i = 0; i <= gap_count; i++) {
		fillers[i] = lay_walled(8);
	}
	if (is_refused || below(2) == 0) {
		(void) lay(duk_alloc_pool_largest_free(&global) - 4 - (is_refused ? 0 : below(2) * request * 2));
	}
	/* A refused request closes the cache.  That, and each free after it, merges one filler. */
	duk_free_pool(&global, middles[0]);
	for (int i = 0; i <= gap_count; i++) {
		duk_free_pool(&global, fillers[i]);
	}
	CHECK(duk_alloc_pool(&global, sizeof(region)) == NULL);
	for (int i = 0; i < gap_count; i++) {
		duk_free_pool(&global, gaps[i]);
	}
	call(below(3) == 0 ? &nothing : &middles[1], below(3) == 0 ? 0 : request);
}

int main(int argc, char **argv) {
	long rounds = strtol(argv[argc - 1], NULL, 10);

	start_clock();
	is_searching = 1;
#if defined(DUK_ALLOC_POOL_ARENA)
	measure_copying();
#endif
	play_every_pool_block(0);
	play_every_pool_block(1);
	for (long round = 0; round < rounds; round++) {
		play_at_random();
		for (int i = 0; i < BUILT_CASES_A_ROUND && global.duk__has_arena; i++) {
			play_built_case();
		}
	}
	is_searching = 0;
	printf("%lu %lu %lu\n", allocs.worst, frees.worst, reallocs.worst);
	return 0;
}
