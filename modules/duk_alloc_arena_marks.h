/* The marks, which are all the bookkeeping that a live block has.  Private to modules/.
 *
 * There is one mark, a bit, for each granule.  It is set at the first and the last granule of a
 * live block, so their distance is the block's length.  Marks are read a word at a time, from the
 * byte that holds the mark of interest.  That mark's bit in the byte is its phase.
 *
 * Three blocks at place 10, so byte 1 and phase 2, with the lowest bit on the left:
 *
 *   byte        1        2        3        4          5 ... 8     9
 *               |------------ first word ---------|   second word
 *   length  5   ..10001. ........ ........ ........
 *   length 31   ..100000 00000000 00000000 00000000   1....
 *   length 66   ..100000 00000000 00000000 00100000   66, in binary   0001....
 *                 ^ the first mark           ^ the escape                ^ the last mark
 *
 * A block that ends past the second word gets a false last mark, the escape, and its length in the
 * second word.  So two words always tell a length.  No block is really DUK__ESCAPE long.
 */
#if !defined(DUK_ALLOC_ARENA_MARKS_H_INCLUDED)
#define DUK_ALLOC_ARENA_MARKS_H_INCLUDED

#include "duk_alloc_words.h"

/* A place or a length.  Wide enough to index with, so that 64-bit code need not extend it. */
typedef size_t duk__granules;

#define DUK__MIN_LENGTH 2u
#define DUK__MARKS_A_BYTE 8u
#define DUK__MARKS_A_WORD 32u
/* A view is a word shifted down by the phase.  It has this many marks at the least. */
#define DUK__VIEW (DUK__MARKS_A_WORD - (DUK__MARKS_A_BYTE - 1))
#define DUK__ESCAPE DUK__VIEW
/* Lets a word be read at the last byte of the marks. */
#define DUK__MARKS_PADDING 4u

/* Words of marks start at any byte.  The compiler makes one access of each where the CPU allows it. */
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

DUK__HOT size_t duk__phase(duk__granules place) {
	return place % DUK__MARKS_A_BYTE;
}

/* Byte offsets in the marks. */
DUK__HOT size_t duk__first_word(duk__granules place) {
	return place / DUK__MARKS_A_BYTE;
}

DUK__HOT size_t duk__second_word(duk__granules place) {
	return duk__first_word(place) + sizeof(uint32_t);
}

static inline int duk__mark_at(const unsigned char *marks, duk__granules place) {
	return marks[duk__first_word(place)] >> duk__phase(place) & 1;
}

DUK__HOT void duk__flip_mark(unsigned char *marks, duk__granules place) {
	marks[duk__first_word(place)] ^= (unsigned char) (1u << duk__phase(place));
}

/* The view with the mark of `place` in bit 0. */
static inline uint32_t duk__view_from(const unsigned char *marks, duk__granules place) {
	return duk__read_marks(marks + duk__first_word(place)) >> duk__phase(place);
}

DUK__HOT void duk__flip_in_view(unsigned char *marks, duk__granules place, uint32_t bits) {
	DUK__ASSERT(bits >> DUK__VIEW == 0);
	duk__flip_marks(marks + duk__first_word(place), bits << duk__phase(place));
}

static inline int duk__needs_escape(duk__granules place, duk__granules length) {
	return duk__phase(place) + length > 2 * DUK__MARKS_A_WORD;
}

/* Marks a block live, or clears the marks of a live one. */
DUK__SHARED void duk__flip_block(unsigned char *marks, duk__granules place, duk__granules length) {
	uint32_t in_view = DUK__BIT(0);

	DUK__ASSERT(length >= DUK__MIN_LENGTH);
	DUK__ASSERT(length != DUK__ESCAPE);
	DUK__ASSERT(duk__mark_at(marks, place) == duk__mark_at(marks, place + length - 1));
	if (length < DUK__VIEW) {
		duk__flip_in_view(marks, place, in_view | DUK__BIT(length - 1));
		return;
	}
	if (duk__needs_escape(place, length)) {
		in_view |= DUK__BIT(DUK__ESCAPE - 1);
		duk__flip_marks(marks + duk__second_word(place), (uint32_t) length);
	}
	duk__flip_in_view(marks, place, in_view);
	duk__flip_mark(marks, place + length - 1);
}

DUK__SHARED duk__granules duk__live_length(const unsigned char *marks, duk__granules place) {
	uint32_t after_first = duk__view_from(marks, place) >> 1;
	duk__granules length;

	DUK__ASSERT(duk__mark_at(marks, place));
	if (after_first == 0) {
		duk__granules in_first_word = DUK__MARKS_A_WORD - duk__phase(place);
		return in_first_word + 1 +
		       (duk__granules) duk__lowest_bit(duk__read_marks(marks + duk__second_word(place)));
	}
	length = (duk__granules) (DUK__MIN_LENGTH + duk__lowest_bit(after_first));
	return length == DUK__ESCAPE ? (duk__granules) duk__read_marks(marks + duk__second_word(place)) : length;
}

#endif /* DUK_ALLOC_ARENA_MARKS_H_INCLUDED */
