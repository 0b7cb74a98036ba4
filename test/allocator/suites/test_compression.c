#include "fixture.h"
#include "suites.h"

#if defined(DUK_USE_HEAPPTR16)

static const duk_pool_config table[] = {{16, 1, 0}};

static void every_word_of_the_largest_region_round_trips(void) {
	OPEN_HEAP(table, 0xffff * 4);
	CHECK((char *) duk_alloc_pool_ptrcomp_base + 4 == region);
	CHECK(duk_alloc_pool_enc16(NULL) == 0 && duk_alloc_pool_dec16(0) == NULL);
	for (char *word = region; word < states[0].alloc_end; word += 4) {
		CHECK(duk_alloc_pool_enc16(word) == (word - region) / 4 + 1);
		CHECK(duk_alloc_pool_dec16(duk_alloc_pool_enc16(word)) == word);
	}
}

static void refuses_a_region_beyond_16_bits(void) {
	CHECK(duk_alloc_pool_init(region, 0x40000, table, states, 1, &heap) == NULL);
	CHECK(strcmp(duk_alloc_pool_init_error(region, 0x40000, table, 1), "region too large for 16 bits") == 0);
}

static void a_second_region_leaves_the_base_alone(void) {
	duk_pool_state state;
	duk_pool_global other;

	OPEN_HEAP(table, 1024);
	CHECK(duk_alloc_pool_init_uncompressed(region + 2048, 0x40000, table, &state, 1, &other) == &other);
	CHECK(duk_alloc_pool_enc16(region) == 1);
	duk_alloc_pool_release(&other);
}

#if defined(DUK_USE_ROM_OBJECTS)
/* Unsorted, unaligned, and more than the cache holds. */
static const char rom[400] = "built-ins";
#define TEN(i)                                                                                               \
	&rom[(i) + 5], &rom[(i) + 2], &rom[(i) + 9], &rom[(i) + 1], &rom[(i) + 30], &rom[(i) + 17],              \
		&rom[(i) + 18], &rom[(i) + 24], &rom[(i) + 28], &rom[(i) + 39]
const void *const duk_rom_compressed_pointers[] = {TEN(120), TEN(0),   TEN(360), TEN(40),
                                                   TEN(80),  TEN(160), TEN(200), NULL};

static void rom_pointers_are_indexes(void) {
	unsigned int random = 1;

	OPEN_HEAP(table, 255 * 1024);
	CHECK(duk_alloc_pool_romptr_low == &rom[1] && duk_alloc_pool_romptr_high == &rom[399]);
	for (int i = 0; i < 3000; i++) {
		unsigned int index = next_random(&random) % (COUNT(duk_rom_compressed_pointers) - 1);
		void *ptr = (void *) duk_rom_compressed_pointers[index];
		CHECK(duk_alloc_pool_enc16(ptr) == 0xf800 + index && duk_alloc_pool_enc16_rom(ptr) == 0xf800 + index);
		CHECK(duk_alloc_pool_dec16((duk_uint16_t) (0xf800 + index)) == ptr);
	}
	CHECK(duk_alloc_pool_enc16_rom((void *) &rom[3]) == 0);
}

static void the_tail_that_rom_values_cover_is_left_unused(void) {
	OPEN_HEAP(table, 255 * 1024);
	CHECK(heap_stats().unreachable_bytes == 255 * 1024 - (0xf800 - 1) * 4);
	CHECK(duk_alloc_pool_enc16(states[0].alloc_end - 4) < 0xf800);
	OPEN_HEAP(table, 1024);
	CHECK(heap_stats().unreachable_bytes == 0);
}
#endif
#endif

void test_compression(void) {
#if defined(DUK_USE_HEAPPTR16)
	every_word_of_the_largest_region_round_trips();
	refuses_a_region_beyond_16_bits();
	a_second_region_leaves_the_base_alone();
#if defined(DUK_USE_ROM_OBJECTS)
	rom_pointers_are_indexes();
	the_tail_that_rom_values_cover_is_left_unused();
#endif
#endif
}
