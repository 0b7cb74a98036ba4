/* Corrupts each kind of bookkeeping, and requires the check to notice. */
#include "duk_alloc_pool_layout.h"

#include "fixture.h"
#include "suites.h"

enum { BYTES = 12000, BLOCKS = 90 };

static const duk_pool_config table[] = {
	{16, 0, 320},
	{32, 0, 640},
#if defined(DUK_ALLOC_POOL_ARENA)
	{DUK_POOL_ARENA, 1, 0},
#endif
};

/* A heap with live and free blocks of many sizes, in memory of exactly its size. */
static void set_up(char *memory) {
	void *blocks[BLOCKS];

	CHECK(duk_alloc_pool_init(memory, BYTES, table, states, COUNT(table), &heap) == &heap);
	for (int i = 0; i < BLOCKS; i++) {
		blocks[i] = duk_alloc_pool(&heap, i % 15 == 13 ? 600 : (size_t) i % 7 * 12 + 8);
	}
	for (int i = 0; i < BLOCKS; i += 3) {
		duk_free_pool(&heap, blocks[i]);
	}
	/* The damage below is to merged blocks; test_cache.c has that to cached ones. */
	empty_cache();
	/* Lets the test write anywhere in the region; the check must still stay inside it. */
	duk_alloc_pool_release(&heap);
	CHECK(duk_alloc_pool_check(&heap) == NULL);
}

static void refuse_visit(void *context, const duk_pool_block *block) {
	CHECK(context == NULL && block == NULL);
}

static void check_every_bit_matters(void *start, size_t bytes) {
	for (size_t bit = 0; bit < bytes * 8; bit++) {
		((unsigned char *) start)[bit / 8] ^= (unsigned char) (1u << bit % 8);
		CHECK(duk_alloc_pool_check(&heap) != NULL);
		CHECK(duk_alloc_pool_walk(&heap, refuse_visit, NULL) != NULL);
		((unsigned char *) start)[bit / 8] ^= (unsigned char) (1u << bit % 8);
	}
	CHECK(duk_alloc_pool_check(&heap) == NULL);
}

#define CHECK_FIELD(field) check_every_bit_matters(&(field), sizeof(field))

static void notices_damaged_state(void) {
	for (int i = 0; i < COUNT(table); i++) {
		CHECK_FIELD(states[i].size);
		CHECK_FIELD(states[i].count);
		CHECK_FIELD(states[i].alloc_end);
	}
	CHECK_FIELD(states[0].duk__largest_so_far);
	CHECK_FIELD(heap.duk__start);
	CHECK_FIELD(heap.duk__pool_bytes);
	CHECK_FIELD(heap.duk__largest_size);
	CHECK_FIELD(heap.duk__row_by_page);
	CHECK_FIELD(heap.duk__page_shift);
	CHECK_FIELD(heap.duk__has_arena);
	CHECK_FIELD(heap.duk__row_by_size);
	CHECK_FIELD(heap.duk__mapped_size);
}

static void notices_damaged_pool_links(void) {
	duk_pool_free *first = states[0].first;
	duk_pool_free *second = duk__pool_next(first);
	void *wrong[] = {first, (char *) second + 4, states[1].first, &heap, states[0].alloc_end};

	for (int i = 0; i < COUNT(wrong); i++) {
		first->next = (duk_pool_free *) wrong[i];
		CHECK(duk_alloc_pool_check(&heap) != NULL);
	}
#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
	/* Only a count can tell a list that was cut short from blocks in use. */
	first->next = NULL;
	CHECK(duk_alloc_pool_check(&heap) != NULL);
#endif
	first->next = second;
}

#if defined(DUK_ALLOC_POOL_ARENA)
static void damage_arena_block(void *context, const duk_pool_block *block) {
	duk__arena *arena = duk__pool_arena(&heap);
	char *start = (char *) block->ptr;

	if (block->row != COUNT(table) - 1 || !block->is_free || duk__place(arena, start) == duk__top(arena)) {
		return;
	}
	++*(int *) context;
	check_every_bit_matters(start, 8);
	if (block->size > (size_t) 2 * DUK__GRANULE) {
		check_every_bit_matters(start + DUK__LENGTH, 4);
		check_every_bit_matters(start + block->size - 4, 4);
	}
}

static void notices_a_damaged_arena(void) {
	duk__arena *arena = duk__pool_arena(&heap);
	int free_blocks = 0;

	check_every_bit_matters(arena, offsetof(duk__arena, end) + sizeof(arena->end));
	check_every_bit_matters(duk__head_word(arena, DUK__MIN_LENGTH),
	                        (duk__list_count(arena) - DUK__MIN_LENGTH) * 4);
	check_every_bit_matters(duk__marks(arena), duk__end(arena) / 8);
	CHECK(duk_alloc_pool_walk(&heap, damage_arena_block, &free_blocks) == NULL && free_blocks > 10);
}
#endif

static void count_visit(void *context, const duk_pool_block *block) {
	*(size_t *) context += block->size;
}

static void survives_any_damage(char *memory) {
	unsigned int random = 99;
	int noticed = 0;

	for (int round = 0; round < 300; round++) {
		size_t bytes = 0;
		set_up(memory);
		for (int words = 1 << round % 12; words > 0; words--) {
			/* Small numbers pass for places and lengths, and so lead the check further astray. */
			uint32_t word = next_random(&random);
			word >>= next_random(&random) % 32;
			memcpy(memory + (size_t) (next_random(&random) % (BYTES / 4)) * 4, &word, 4);
		}
		noticed += duk_alloc_pool_check(&heap) != NULL;
		CHECK((duk_alloc_pool_walk(&heap, count_visit, &bytes) == NULL) == (bytes != 0) && bytes <= BYTES);
	}
	CHECK(noticed > 100);
}

void test_inspect(void) {
	char *memory = (char *) malloc(BYTES);

	CHECK(memory != NULL);
	set_up(memory);
	notices_damaged_state();
	notices_damaged_pool_links();
#if defined(DUK_ALLOC_POOL_ARENA)
	notices_a_damaged_arena();
#endif
	survives_any_damage(memory);
	free(memory);
}
