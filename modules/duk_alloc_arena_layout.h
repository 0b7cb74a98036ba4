/* How the arena is laid out in memory.  Private to modules/.
 *
 *   | control, list heads | blocks ... | top: never listed | marks |
 *
 * Places and lengths are in granules, counted from the control, so that 0 is
 * "none" and nothing depends on the size of a pointer.
 *
 * The marks have one bit a granule, set at the first and the last granule of
 * each live block.  A live block has no other bookkeeping: its length is the
 * distance between its marks.  Where that would take more than two words to
 * read, a false end mark at DUK__ESCAPE says that the second word is the length.
 * No block is really DUK__ESCAPE long.
 *
 * A free block holds | next | previous | length | ... | length |.  With two
 * granules it has only the links and with one nothing; the marks of its live
 * neighbours then give its length.
 */
#if !defined(DUK_ALLOC_ARENA_LAYOUT_H_INCLUDED)
#define DUK_ALLOC_ARENA_LAYOUT_H_INCLUDED

#define DUK__POOL_INTERNAL
#include "duk_alloc_pool.h"

#define DUK__GRANULE ((uint32_t) DUK_POOL_ALIGNMENT)
#define DUK__MIN_LENGTH 2u
#define DUK__ESCAPE 25u
/* Shorter blocks have a list for each length; longer ones two for each power of two. */
#define DUK__EXACT_LISTS 16u
/* How many blocks of a mixed list a request looks at. */
#define DUK__PROBES 4
/* Lets a word be read at the last byte of the marks. */
#define DUK__MARKS_PADDING 4u

struct DUK__POOL_OVERLAY duk__arena {
	uint32_t nonempty[2]; /* a bit for each list */
	uint32_t top;
	uint32_t end;
	/* The heads of circular FIFO lists follow, from list DUK__MIN_LENGTH on. */
};

/* Wide enough to index with, so that 64-bit code need not extend it. */
typedef size_t duk__granules;

static inline char *duk__address(duk__arena *arena, duk__granules place) {
	return (char *) arena + place * DUK__GRANULE;
}

static inline duk__granules duk__place(const duk__arena *arena, const void *ptr) {
	return (size_t) ((const char *) ptr - (const char *) arena) / DUK__GRANULE;
}

/* Where the marks begin in an arena of `bytes`. */
static inline duk__granules duk__end_for(size_t bytes) {
	/* Eight granules take one byte of marks; one more byte covers a last few. */
	size_t room = bytes - DUK__MARKS_PADDING - 1;
	return (room - room / (8 * DUK__GRANULE + 1)) / DUK__GRANULE;
}

/* Sizes that pass have a list, and do not overflow when rounded. */
static inline int duk__in_range(const duk__arena *arena, size_t size) {
	return (size - 1) / DUK__GRANULE < arena->end - 1u;
}

/* The largest request that `length` free granules serve. */
static inline size_t duk__size_for(duk__granules length) {
	return (length == 1 || length == DUK__ESCAPE ? length - 1 : length) * DUK__GRANULE;
}

/* `size` must be from 1 to the size of the arena. */
DUK__POOL_HOT duk__granules duk__length_for(size_t size) {
	duk__granules length = (size - 1) / DUK__GRANULE + 1;
	return length == 1 || length == DUK__ESCAPE ? length + 1 : length;
}

/*
 *  Free lists
 */

DUK__POOL_HOT size_t duk__list_for(duk__granules length) {
	if (length < DUK__EXACT_LISTS) {
		return length;
	}
	uint32_t shift = duk__highest_bit((uint32_t) length) - 1;
	return (size_t) shift * 2 + (length >> shift) + (DUK__EXACT_LISTS - 8);
}

static inline duk__pool_word *duk__head(duk__arena *arena, size_t list) {
	return (duk__pool_word *) (void *) (arena + 1) + list - DUK__MIN_LENGTH;
}

static inline size_t duk__list_count(const duk__arena *arena) {
	return duk__list_for(arena->end) + 1;
}

static inline duk__granules duk__first_place(const duk__arena *arena) {
	return (sizeof(*arena) + (duk__list_count(arena) - DUK__MIN_LENGTH) * 4 + DUK__GRANULE - 1) /
	       DUK__GRANULE;
}

/* The largest request that an empty heap serves. */
static inline size_t duk__pool_largest_ever(const duk_pool_global *global) {
	size_t largest = 0;

#if defined(DUK_ALLOC_POOL_ARENA)
	if (global->duk__has_arena) {
		const duk__arena *arena = duk__pool_arena(global);
		largest = duk__size_for(arena->end - duk__first_place(arena));
	}
#endif
	for (const duk_pool_state *row = global->states; row < global->states + global->num_pools; row++) {
		if (row->count != 0 && row->size > largest) {
			largest = row->size;
		}
	}
	return largest > DUK__POOL_GUARD_BYTES ? largest - DUK__POOL_GUARD_BYTES : 0;
}

/* Byte offsets in a free block; the foot counts from its end. */
enum { DUK__NEXT = 0, DUK__PREVIOUS = 4, DUK__LENGTH = 8, DUK__FREE_HEAD_BYTES = 12, DUK__FOOT = -4 };

static inline duk__granules duk__get(duk__arena *arena, duk__granules place, int field) {
	return duk__pool_load(duk__address(arena, place) + field);
}

static inline void duk__set(duk__arena *arena, duk__granules place, int field, duk__granules value) {
	duk__pool_store(duk__address(arena, place) + field, (uint32_t) value);
}

/* The first list from `list` on that has a block, or 0.  `skip` is 1 to leave `list` itself out. */
DUK__POOL_HOT size_t duk__next_list(const duk__arena *arena, size_t list, unsigned int skip) {
	uint32_t bits = arena->nonempty[list / 32] & ~0u << skip << list % 32;

	if (bits != 0) {
		return (list & 32) + duk__lowest_bit(bits);
	}
	return list < 32 && arena->nonempty[1] != 0 ? 32 + duk__lowest_bit(arena->nonempty[1]) : 0;
}

/*
 *  Marks
 */

static inline unsigned char *duk__marks(duk__arena *arena) {
	return (unsigned char *) duk__address(arena, arena->end);
}

/* Compilers make one load of this where the CPU allows it. */
#if defined(__GNUC__) && defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
typedef struct __attribute__((packed, may_alias)) {
	uint32_t value;
} duk__unaligned_word;

static inline uint32_t duk__read_marks(const unsigned char *bytes) {
	return ((const duk__unaligned_word *) bytes)->value;
}

static inline void duk__flip_marks(unsigned char *bytes, uint32_t bits) {
	((duk__unaligned_word *) bytes)->value ^= bits;
}
#else
static inline uint32_t duk__read_marks(const unsigned char *bytes) {
	return bytes[0] | (uint32_t) bytes[1] << 8 | (uint32_t) bytes[2] << 16 | (uint32_t) bytes[3] << 24;
}

static inline void duk__flip_marks(unsigned char *bytes, uint32_t bits) {
	for (int i = 0; i < 4; i++) {
		bytes[i] = (unsigned char) (bytes[i] ^ bits >> 8 * i);
	}
}
#endif

/* At least 25 marks, that of `place` in bit 0. */
static inline uint32_t duk__marks_from(const unsigned char *marks, duk__granules place) {
	return duk__read_marks(marks + place / 8) >> place % 8;
}

static inline int duk__needs_escape(duk__granules place, duk__granules length) {
	return place % 8 + length > 64;
}

DUK__POOL_HOT duk__granules duk__live_length(const unsigned char *marks, duk__granules place) {
	uint32_t later = duk__marks_from(marks, place) >> 1;

	if (later == 0) {
		return 33 - place % 8 + duk__lowest_bit(duk__read_marks(marks + place / 8 + 4));
	}
	duk__granules length = duk__lowest_bit(later) + 2u;
	return length == DUK__ESCAPE ? duk__read_marks(marks + place / 8 + 4) : length;
}

/* The length of the free block that starts at `place`, below the top; 0 if a live one does.
 * `near` has the marks from `place` on.
 */
DUK__POOL_HOT duk__granules duk__length_at(duk__arena *arena, duk__granules place, uint32_t near) {
	return (near & 7) != 0 ? duk__lowest_bit(near) : duk__get(arena, place, DUK__LENGTH);
}

/* The length of the free block that ends before `place`; 0 if a live one does.
 * `near` has the marks from `place` - 3 on.
 */
DUK__POOL_HOT duk__granules duk__length_before(duk__arena *arena, duk__granules place, uint32_t near) {
	return (near & 7) != 0 ? 2 - duk__highest_bit(near & 7) : duk__get(arena, place, DUK__FOOT);
}

DUK__POOL_HOT duk__granules duk__free_length_at(duk__arena *arena, duk__granules place) {
	return duk__length_at(arena, place, duk__marks_from(duk__marks(arena), place));
}

DUK__POOL_HOT duk__granules duk__free_length_before(duk__arena *arena, duk__granules place) {
	return duk__length_before(arena, place, duk__marks_from(duk__marks(arena), place - 3));
}

#endif /* DUK_ALLOC_ARENA_LAYOUT_H_INCLUDED */
