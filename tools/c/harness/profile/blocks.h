/* Every block of the heap, and the line that asked for it.  All of this lies outside the region. */
#if !defined(HARNESS_BLOCKS_H_INCLUDED)
#define HARNESS_BLOCKS_H_INCLUDED

#include "../places.h"
#include "../report.h"

/* In the order of KINDS in profiling/sites.py. */
typedef enum {
	KIND_OBJECTS,
	KIND_PROPERTY_TABLES,
	KIND_ARRAYS,
	KIND_STRINGS,
	KIND_CLOSURES,
	KIND_SCOPES,
	KIND_BUFFERS,
	KIND_VALUE_STACK,
	KIND_COMPILER,
	KIND_ENGINE,
	KIND_COUNT
} block_kind;

/* How one block refers to another.  profiling/retainers.py spells these. */
typedef enum {
	STEP_PART = ' ',     /* a table or the like, which is freed with its owner */
	STEP_PROPERTY = '.', /* the label is the key's text */
	STEP_INDEX = '[',    /* the label is the index */
	STEP_INNER = '('     /* the label is a text of ours */
} step_type;

enum { TIMELINES = 2, SAMPLE_SLOTS = 96 };

typedef struct {
	uint32_t bytes;
	uint32_t blocks;
} amount;

/* A line that allocates.  Line 0 is the compiler's work on a file, and no file is the engine's own. */
typedef struct site {
	struct site *next;
	struct site *next_in_bucket;
	place where;
	amount at_peak[KIND_COUNT];
	uint64_t garbage_bytes;
	uint64_t garbage_blocks;
	uint32_t samples[TIMELINES][SAMPLE_SLOTS];
	/* Of the blocks that the last snapshot reached. */
	uint32_t blocks_at_end;
	uint64_t first_birth;
	uint64_t last_birth;
	const struct block *typical;
} site;

typedef struct block {
	const void *address;
	struct block *next_in_bucket;
	/* A ring.  Garbage is on none, and points to itself. */
	struct block *previous;
	struct block *next;
	site *origin;
	uint64_t birth; /* in steps of the run */
	uint32_t bytes;
	/* The last snapshot that reached it, and by which reference. */
	uint32_t snapshot;
	const struct block *holder;
	uintptr_t label;
	uint8_t step;
	uint8_t kind;
	uint8_t is_value; /* a string, object or buffer: what a collection frees */
	uint8_t is_garbage;
	uint8_t is_from_compiler;
} block;

typedef struct {
	block live; /* the ring of blocks that are not known to be garbage */
	uint32_t live_bytes;
	uint32_t live_blocks;
	uint32_t garbage_bytes;
	site *sites;
	uint32_t site_count;
	block **buckets;
	size_t bucket_mask;
} block_table;

extern block_table blocks;

void open_block_table(size_t region_bytes);
site *site_at(place where);
block *enter_block(const void *address, size_t bytes, site *origin);
/* Garbage that no collection freed was not garbage after all. */
void remove_block(block *freed, int is_collected);
void set_garbage(block *changed, int is_garbage);

static inline block **bucket_for(const void *address) {
	return &blocks.buckets[(uintptr_t) address / 16 & blocks.bucket_mask];
}

/* NULL for any address that is not a block's, such as one in flash. */
static inline block *block_at(const void *address) {
	block *found = *bucket_for(address);

	while (found != NULL && found->address != address) {
		found = found->next_in_bucket;
	}
	return found;
}

static inline void leave_ring(block *member) {
	member->previous->next = member->next;
	member->next->previous = member->previous;
	member->previous = member->next = member;
}

static inline void move_to_end(block *ring, block *member) {
	member->previous->next = member->next;
	member->next->previous = member->previous;
	member->previous = ring->previous;
	member->next = ring;
	ring->previous->next = member;
	ring->previous = member;
}

/* As add_number(), for what may not fit a long. */
void add_wide_number(uint64_t number);

#endif
