/* How the arena is laid out in memory.  Private to modules/.
 *
 *   | control, list heads | blocks ... | top: never listed | marks |
 *
 * Places and lengths are in granules, counted from the control, so that 0 is
 * "none" and nothing depends on the size of a pointer.
 *
 * A free block holds | next | previous | length | ... | length |.  With two
 * granules it has only the links and with one nothing; the marks of its live
 * neighbours then give its length.
 */
#if !defined(DUK_ALLOC_ARENA_LAYOUT_H_INCLUDED)
#define DUK_ALLOC_ARENA_LAYOUT_H_INCLUDED

#include "duk_alloc_arena.h"
#include "duk_alloc_arena_marks.h"

/* Shorter blocks have a list for each length; longer ones two for each power of two. */
#define DUK__EXACT_BITS 4u
#define DUK__EXACT_LISTS (1u << DUK__EXACT_BITS)
#define DUK__LISTS_AN_OCTAVE 2u
#define DUK__LISTS_A_WORD 32u

#if defined(DUK_ALLOC_POOL_BY_ADDRESS)
#define DUK__BY_ADDRESS 1
#else
#define DUK__BY_ADDRESS 0
#endif

#if defined(DUK_ALLOC_POOL_BOUNDED_CACHE)
#define DUK__BOUNDED 1
#else
#define DUK__BOUNDED 0
#endif

/* How many blocks of a list a search looks at. */
#define DUK__PROBES (DUK__BY_ADDRESS && !DUK__BOUNDED ? 8 : 4)

/* The bytes that DUK__MARKS_A_BYTE granules take with their marks, and those that the marks take besides. */
#define DUK__GROUP_BYTES (DUK__MARKS_A_BYTE * DUK__GRANULE + 1)
#define DUK__SPARE_MARK_BYTES (DUK__MARKS_PADDING + 1)

/* No live block has this length. */
#define DUK__IS_BARRED(length) ((length) == DUK__MIN_LENGTH - 1 || (length) == DUK__ESCAPE)

static inline char *duk__address(duk__arena *arena, duk__granules place) {
	return (char *) arena + place * DUK__GRANULE;
}

static inline duk__granules duk__place(const duk__arena *arena, const void *ptr) {
	return (size_t) ((const char *) ptr - (const char *) arena) / DUK__GRANULE;
}

static inline duk__granules duk__top(const duk__arena *arena) {
	return (duk__granules) arena->top.value;
}

static inline void duk__set_top(duk__arena *arena, duk__granules place) {
	DUK__ASSERT(place <= arena->end.value);
	arena->top.value = (uint32_t) place;
}

/* Where the blocks end and the marks begin. */
static inline duk__granules duk__end(const duk__arena *arena) {
	return (duk__granules) arena->end.value;
}

static inline duk__granules duk__end_for(size_t bytes) {
	size_t room = bytes - DUK__SPARE_MARK_BYTES;
	return (room - room / DUK__GROUP_BYTES) / DUK__GRANULE;
}

static inline unsigned char *duk__marks(duk__arena *arena) {
	return (unsigned char *) duk__address(arena, duk__end(arena));
}

/* Sizes that pass have a list, and do not overflow when rounded.  0 does not pass. */
static inline int duk__in_range(const duk__arena *arena, size_t size) {
	return (size - 1) / DUK__GRANULE < arena->end.value - 1u;
}

/* The largest request that `length` free granules serve. */
static inline size_t duk__size_for(duk__granules length) {
	return (DUK__IS_BARRED(length) ? length - 1 : length) * DUK__GRANULE;
}

/* `size` must be in range. */
DUK__HOT duk__granules duk__length_for(size_t size) {
	duk__granules length = (size - 1) / DUK__GRANULE + 1;

	DUK__ASSERT(size != 0);
	return DUK__IS_BARRED(length) ? length + 1 : length;
}

/*
 *  Lists by length
 */

/* Lengths 16 to 23 are list 16, 24 to 31 list 17, 32 to 47 list 18, and so on. */
DUK__HOT size_t duk__list_for(duk__granules length) {
	uint32_t shift;

	if (length < DUK__EXACT_LISTS) {
		return length;
	}
	/* What the shift leaves is the highest two bits: 2 or 3. */
	shift = duk__highest_bit((uint32_t) length) - 1;
	return (size_t) shift * DUK__LISTS_AN_OCTAVE + (length >> shift) +
	       (DUK__EXACT_LISTS - DUK__EXACT_BITS * DUK__LISTS_AN_OCTAVE);
}

static inline size_t duk__list_count(const duk__arena *arena) {
	return duk__list_for(duk__end(arena)) + 1;
}

static inline duk__word *duk__head_word(duk__arena *arena, size_t list) {
	DUK__ASSERT(list >= DUK__MIN_LENGTH);
	DUK__ASSERT(list < duk__list_count(arena));
	return (duk__word *) (void *) (arena + 1) - DUK__MIN_LENGTH + list;
}

/* The first block of a list, or 0. */
static inline duk__granules duk__head(duk__arena *arena, size_t list) {
	return (duk__granules) duk__head_word(arena, list)->value;
}

static inline duk__granules duk__first_place(const duk__arena *arena) {
	size_t head_bytes = (duk__list_count(arena) - DUK__MIN_LENGTH) * sizeof(duk__word);
	return (sizeof(*arena) + head_bytes + DUK__GRANULE - 1) / DUK__GRANULE;
}

DUK__HOT void duk__flip_nonempty(duk__arena *arena, size_t list) {
	arena->nonempty[list / DUK__LISTS_A_WORD].value ^= DUK__BIT(list % DUK__LISTS_A_WORD);
}

/* The first list from `list` on that has a block, or 0.  `skip` is 1 to leave `list` itself out. */
DUK__SHARED size_t duk__next_list(const duk__arena *arena, size_t list, unsigned int skip) {
	uint32_t bits = arena->nonempty[list / DUK__LISTS_A_WORD].value & DUK__BITS_FROM(skip)
	                                                                      << list % DUK__LISTS_A_WORD;
	uint32_t later_bits;

	DUK__ASSERT(list < 2 * DUK__LISTS_A_WORD);
	if (bits != 0) {
		return (list & DUK__LISTS_A_WORD) + (size_t) duk__lowest_bit(bits);
	}
	later_bits = list < DUK__LISTS_A_WORD ? arena->nonempty[1].value : 0;
	return later_bits != 0 ? (size_t) (DUK__LISTS_A_WORD + duk__lowest_bit(later_bits)) : 0;
}

/* The last list that has a block, or 0. */
static inline size_t duk__last_list(const duk__arena *arena) {
	size_t word = arena->nonempty[1].value != 0;
	uint32_t bits = arena->nonempty[word].value;

	return bits != 0 ? word * DUK__LISTS_A_WORD + (size_t) duk__highest_bit(bits) : 0;
}

/*
 *  Free blocks
 */

/* Byte offsets in a free block; the foot counts from its end. */
enum { DUK__NEXT = 0, DUK__PREVIOUS = 4, DUK__LENGTH = 8, DUK__FREE_HEAD_BYTES = 12, DUK__FOOT = -4 };

static inline duk__granules duk__get(duk__arena *arena, duk__granules place, int field) {
	return (duk__granules) duk__load(duk__address(arena, place) + field);
}

static inline void duk__set(duk__arena *arena, duk__granules place, int field, duk__granules value) {
	DUK__ASSERT(place >= duk__first_place(arena));
	DUK__ASSERT(place < duk__end(arena));
	duk__store(duk__address(arena, place) + field, (uint32_t) value);
}

/* A free block that is shorter than this holds no length.  So among the DUK__NEAR marks beside a
 * boundary, the nearest that is set tells the length, and if none is, the free block does.
 */
#define DUK__NEAR (DUK__MIN_LENGTH + 1)

/* The length of the free block that starts at `place`, below the top; 0 if a live one does.
 * `view` is from `place`, and needs only DUK__NEAR marks.
 */
DUK__HOT duk__granules duk__length_at(duk__arena *arena, duk__granules place, uint32_t view) {
	DUK__ASSERT(place < duk__top(arena));
	return (view & DUK__BITS_BELOW(DUK__NEAR)) != 0 ? (duk__granules) duk__lowest_bit(view)
	                                                : duk__get(arena, place, DUK__LENGTH);
}

/* The length of the free block that ends before `place`; 0 if a live one does.
 * `view` is from `place` - DUK__NEAR.
 */
DUK__HOT duk__granules duk__length_before(duk__arena *arena, duk__granules place, uint32_t view) {
	uint32_t near_marks = view & DUK__BITS_BELOW(DUK__NEAR);

	DUK__ASSERT(place >= duk__first_place(arena));
	return near_marks != 0 ? (duk__granules) (DUK__NEAR - 1 - duk__highest_bit(near_marks))
	                       : duk__get(arena, place, DUK__FOOT);
}

DUK__HOT duk__granules duk__free_length_at(duk__arena *arena, duk__granules place) {
	return duk__length_at(arena, place, duk__view_from(duk__marks(arena), place));
}

DUK__HOT duk__granules duk__free_length_before(duk__arena *arena, duk__granules place) {
	return duk__length_before(arena, place, duk__view_from(duk__marks(arena), place - DUK__NEAR));
}

/* `list` must hold the block. */
DUK__HOT duk__granules duk__listed_length(duk__arena *arena, size_t list, duk__granules place) {
	DUK__ASSERT(duk__list_for(duk__free_length_at(arena, place)) == list);
	return list < DUK__EXACT_LISTS ? list : duk__get(arena, place, DUK__LENGTH);
}

/*
 *  The cache.  Its blocks are marked as live ones, and hold | next |.
 */

/* Only for an arena that has one. */
DUK__HOT duk__cache *duk__cache_of(duk__arena *arena) {
#if DUK__CACHE
	return &arena->cache;
#else
	return (duk__cache *) (void *) arena; /* GCOVR_EXCL_LINE: no call reaches this */
#endif
}

/* Whether the cache takes no more blocks until those that it has are gone. */
DUK__HOT int duk__is_draining(duk__arena *arena) {
	return DUK__CACHE && DUK__BOUNDED && duk__cache_of(arena)->last_place == 0 &&
	       duk__cache_of(arena)->count != 0;
}

/* Whether the marked block of `length` at `place` is in the cache, whose lists must be sound. */
static inline int duk__is_cached(duk__arena *arena, duk__granules place, duk__granules length) {
	duk__granules at =
		DUK__CACHE && length <= DUK__CACHED_LENGTH ? duk__cache_of(arena)->first[length - 1] : 0;

	while (at != 0 && at != place) {
		at = duk__get(arena, at, DUK__NEXT);
	}
	return at != 0;
}

#endif /* DUK_ALLOC_ARENA_LAYOUT_H_INCLUDED */
