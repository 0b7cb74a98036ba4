/* Reads an arena that may be corrupt.  Private to modules/.
 *
 * Once duk__frame_is_sound() holds, nothing here reads outside the arena.
 */
#if !defined(DUK_ALLOC_ARENA_VERIFY_H_INCLUDED)
#define DUK_ALLOC_ARENA_VERIFY_H_INCLUDED

#include "duk_alloc_arena_layout.h"

static inline int duk__frame_is_sound(const duk__arena *arena, size_t bytes) {
	return arena->end.value == duk__end_for(bytes) && arena->top.value >= duk__first_place(arena) &&
	       arena->top.value <= arena->end.value;
}

static inline int duk__is_marked(duk__arena *arena, duk__granules place) {
	return duk__mark_at(duk__marks(arena), place);
}

/* Whether a block of two granules can start there. */
static inline int duk__is_below_top(const duk__arena *arena, duk__granules place) {
	return place >= duk__first_place(arena) && place < duk__top(arena) - 1u;
}

/* The length of the live block at `place`, or 0 if the marks there describe none. */
static inline duk__granules duk__sound_live_length(duk__arena *arena, duk__granules place) {
	duk__granules room = duk__top(arena) - place;
	duk__granules length = DUK__MIN_LENGTH;

	if (!duk__is_below_top(arena, place) || !duk__is_marked(arena, place)) {
		return 0;
	}
	while (!duk__is_marked(arena, place + length - 1)) {
		if (++length > room || duk__needs_escape(place, length)) {
			return 0;
		}
	}
	if (length != DUK__ESCAPE) {
		return length;
	}
	length = duk__needs_escape(place, room)
	             ? (duk__granules) duk__read_marks(duk__marks(arena) + duk__second_word(place))
	             : 0;
	return length <= room && duk__needs_escape(place, length) && duk__is_marked(arena, place + length - 1)
	           ? length
	           : 0;
}

static inline int duk__is_linked(duk__arena *arena, duk__granules place, int field, int back) {
	duk__granules other = duk__get(arena, place, field);
	return duk__is_below_top(arena, other) && duk__get(arena, other, back) == place;
}

/* The length of the free block at `place`, or 0 if its neighbours, foot or links disagree with it. */
static inline duk__granules duk__sound_free_length(duk__arena *arena, duk__granules place) {
	duk__granules length;
	int is_sound;

	if (!duk__is_below_top(arena, place) || !duk__is_marked(arena, place - 1) ||
	    duk__is_marked(arena, place)) {
		return 0;
	}
	if (duk__is_marked(arena, place + 1)) {
		return 1;
	}
	length = duk__free_length_at(arena, place);
	is_sound = length >= DUK__MIN_LENGTH && length < duk__top(arena) - place &&
	           duk__is_marked(arena, place + length) &&
	           duk__free_length_before(arena, place + length) == length &&
	           duk__is_linked(arena, place, DUK__NEXT, DUK__PREVIOUS) &&
	           duk__is_linked(arena, place, DUK__PREVIOUS, DUK__NEXT);
	return is_sound ? length : 0;
}

/* The length of the block, or of the top, that starts at `place`; 0 if it is unsound. */
static inline duk__granules duk__sound_length(duk__arena *arena, duk__granules place) {
	if (place == duk__top(arena)) {
		return duk__end(arena) - place;
	}
	return duk__is_marked(arena, place) ? duk__sound_live_length(arena, place)
	                                    : duk__sound_free_length(arena, place);
}

#endif /* DUK_ALLOC_ARENA_VERIFY_H_INCLUDED */
