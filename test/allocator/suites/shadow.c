#include "shadow.h"

#include "fixture.h"

typedef struct {
	unsigned char *ptr;
	size_t size;
	unsigned char fill;
} live_block;

#define NOT_ASKED SIZE_MAX

static live_block slots[SHADOW_SLOTS];
static unsigned char is_owned[REGION_BYTES / 4 + 1];
static const char *region_start;
static size_t region_bytes;
static size_t free_at_start;
static size_t largest_at_start;
static unsigned char next_fill;

static void set_owned(const live_block *block, unsigned char owned) {
	size_t offset = (size_t) ((char *) block->ptr - region);

	for (size_t word = offset / 4; word < (offset + block->size + 3) / 4; word++) {
		CHECK(is_owned[word] != owned);
		is_owned[word] = owned;
	}
}

static void check_contents(const unsigned char *ptr, size_t size, unsigned char fill) {
	for (size_t i = 0; i < size; i++) {
		CHECK(ptr[i] == (unsigned char) (fill + i));
	}
}

static void adopt(live_block *block, void *ptr, size_t size) {
	int is_in_arena = states[row_of(ptr)].size == DUK_POOL_ARENA;
#if defined(DUK_ALLOC_POOL_ALIGN)
	is_in_arena = 1;
#endif
	CHECK((uintptr_t) ptr % (is_in_arena ? DUK_POOL_ALIGNMENT : 4) == 0);
	CHECK((char *) ptr >= region_start && (char *) ptr + size <= region_start + region_bytes);
	block->ptr = (unsigned char *) ptr;
	block->size = size;
	block->fill = next_fill++;
	set_owned(block, 1);
	for (size_t i = 0; i < size; i++) {
		block->ptr[i] = (unsigned char) (block->fill + i);
	}
}

/* With a cache that is not bounded, the largest request is slow to find, and can be a third too low. */
#define WALKS_FOR_LARGEST (HAS_CACHE && !HAS_BOUNDED_CACHE)

static size_t largest_before(unsigned int variant) {
	return !WALKS_FOR_LARGEST || variant % 8 == 7 ? duk_alloc_pool_largest_free(&heap) : NOT_ASKED;
}

/* A call that failed must have left nothing in such a cache that would have served it. */
static size_t largest_after_failure(size_t before) {
	return before != NOT_ASKED ? before : duk_alloc_pool_largest_free(&heap);
}

static void allocate(live_block *block, size_t size, unsigned int variant) {
	size_t largest = largest_before(variant);
	unsigned char *ptr = (unsigned char *) (variant % 4 == 0   ? duk_realloc_pool(&heap, NULL, size)
	                                        : variant % 4 == 1 ? duk_alloc_pool_zeroed(&heap, 1, size)
	                                                           : duk_alloc_pool(&heap, size));

	if (ptr == NULL) {
		CHECK(size == 0 || size > largest_after_failure(largest));
		return;
	}
	CHECK(size != 0);
	/* A block in a bounded cache serves a request of its length, but does not count as the largest. */
	CHECK((WALKS_FOR_LARGEST ? size - size / 3 : size) <= largest || (HAS_BOUNDED_CACHE && size <= 128));
	for (size_t i = 0; i < size && variant % 4 == 1; i++) {
		CHECK(ptr[i] == 0);
	}
	if (variant % 16 == 2) {
		CHECK(duk_alloc_pool_usable_size(&heap, ptr) >= size);
		size = duk_alloc_pool_usable_size(&heap, ptr);
	}
	adopt(block, ptr, size);
}

static void resize(live_block *block, size_t size, unsigned int variant) {
	size_t largest = largest_before(variant);
	unsigned char *ptr = (unsigned char *) duk_realloc_pool(&heap, block->ptr, size);

	if (ptr == NULL) {
		CHECK(size > block->size && size > largest_after_failure(largest));
		check_contents(block->ptr, block->size, block->fill);
		return;
	}
	check_contents(ptr, size < block->size ? size : block->size, block->fill);
	set_owned(block, 0);
	adopt(block, ptr, size);
}

void shadow_begin(const char *start, size_t bytes) {
	memset(slots, 0, sizeof(slots));
	memset(is_owned, 0, sizeof(is_owned));
	region_start = start;
	region_bytes = bytes;
	free_at_start = heap_stats().free_bytes;
	largest_at_start = duk_alloc_pool_largest_free(&heap);
	CHECK(free_at_start <= bytes);
}

void shadow_call(unsigned int slot, size_t size, unsigned int variant) {
	live_block *block = &slots[slot % SHADOW_SLOTS];

	if (block->ptr == NULL) {
		allocate(block, size, variant);
		return;
	}
	check_contents(block->ptr, block->size, block->fill);
	if (size != 0) {
		resize(block, size, variant);
		return;
	}
	if (variant % 4 == 0) {
		CHECK(duk_realloc_pool(&heap, block->ptr, 0) == NULL);
	} else {
		duk_free_pool(&heap, block->ptr);
	}
	set_owned(block, 0);
	block->ptr = NULL;
}

typedef struct {
	const char *end;
	size_t used_count;
	size_t used_bytes;
	size_t free_bytes;
	int follows_free_arena_block;
} tally;

static void visit(void *context, const duk_pool_block *block) {
	tally *seen = (tally *) context;

	CHECK((const char *) block->ptr >= seen->end && block->row == row_of(block->ptr));
	CHECK(block->is_free != is_owned[((char *) block->ptr - region) / 4]);
	CHECK(HAS_CACHE || !(block->is_free && seen->follows_free_arena_block));
	seen->follows_free_arena_block = block->is_free && states[block->row].size == DUK_POOL_ARENA;
	seen->end = (const char *) block->ptr + block->size;
	seen->used_count += !block->is_free;
	*(block->is_free ? &seen->free_bytes : &seen->used_bytes) += block->size;
}

void shadow_audit(void) {
	tally seen = {region_start, 0, 0, 0, 0};
	duk_pool_global_stats stats = heap_stats();
	size_t live_count = 0;
	size_t live_words = 0;

	for (int i = 0; i < SHADOW_SLOTS; i++) {
		live_count += slots[i].ptr != NULL;
		live_words += slots[i].ptr != NULL ? (slots[i].size + 3) / 4 : 0;
	}
	CHECK(duk_alloc_pool_check(&heap) == NULL);
	CHECK(duk_alloc_pool_walk(&heap, visit, &seen) == NULL);
	CHECK(seen.used_count == live_count && seen.end <= region_start + region_bytes);
	CHECK(stats.used_bytes == seen.used_bytes && stats.free_bytes == seen.free_bytes);
	CHECK(stats.used_bytes + stats.free_bytes == free_at_start && stats.used_bytes >= live_words * 4);
#if defined(DUK_ALLOC_POOL_TRACK_WASTE)
	CHECK(stats.waste_bytes == stats.used_bytes - live_words * 4);
#endif
#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
	CHECK(heap.used_bytes == stats.used_bytes && stats.hwm_used_bytes >= stats.used_bytes);
#endif
#if defined(DUK_ALLOC_POOL_DIAGNOSTICS)
	CHECK(heap.fault_count == 0);
#endif
}

void shadow_end(void) {
	shadow_audit();
	for (unsigned int slot = 0; slot < SHADOW_SLOTS; slot++) {
		shadow_call(slot * 37, 0, slot);
	}
	shadow_audit();
	if (HAS_BOUNDED_CACHE) {
		empty_cache();
	}
	CHECK(heap_stats().used_bytes == 0 && duk_alloc_pool_largest_free(&heap) == largest_at_start);
}
