/* Where DUK_ALLOC_POOL_BY_ADDRESS puts a block.  Nothing here changes a block.  Private to modules/.
 *
 *   | small small . small small |    free    | large |  free  | large large |
 *
 * A small block takes the lowest gap that fits.  So those that live long gather at the start, and the
 * rest stays in one piece for large blocks, which take the best fit, mostly from its high end.
 *
 * "Lowest" and "best" are among the first DUK__PROBES blocks of each list, which bounds the work.  With
 * DUK_ALLOC_POOL_BOUNDED_CACHE, "lowest" is also among the first DUK__BOUNDED_LISTS lists that fit.
 */
#if !defined(DUK_ALLOC_ARENA_BY_ADDRESS_H_INCLUDED)
#define DUK_ALLOC_ARENA_BY_ADDRESS_H_INCLUDED

#include "duk_alloc_arena_layout.h"

/* Duktape's objects, and most strings and property tables, are smaller. */
#define DUK__LARGE_BYTES 256u

#define DUK__BOUNDED_LISTS 6

/* Granules that are free, or about to be.  None if the place is 0. */
typedef struct {
	duk__granules place;
	duk__granules length;
} duk__gap;

static inline int duk__is_large(duk__granules length) {
	return length >= DUK__LARGE_BYTES / DUK__GRANULE;
}

/* The block before which `place` joins a list that has `head`, so that its first blocks ascend.
 * Before the head is also the end of the list.
 */
static inline duk__granules duk__successor(duk__arena *arena, duk__granules head, duk__granules place) {
	duk__granules next = head;

	for (int probes = DUK__PROBES; probes > 0; probes--) {
		if (next > place) {
			return next;
		}
		next = duk__get(arena, next, DUK__NEXT);
		if (next == head) {
			break;
		}
	}
	return head;
}

/* Above every place. */
#define DUK__NOWHERE SIZE_MAX

/* Of the first blocks of a list, the first that fits. */
DUK__HOT duk__granules duk__first_fit(duk__arena *arena, size_t list, duk__granules length) {
	duk__granules head = duk__head(arena, list);
	duk__granules place = head;

	for (int probes = DUK__PROBES; place != 0 && probes > 0; probes--) {
		if (duk__get(arena, place, DUK__LENGTH) >= length) {
			return place;
		}
		place = duk__get(arena, place, DUK__NEXT);
		place = place == head ? 0 : place;
	}
	return DUK__NOWHERE;
}

/* The lowest of `place` and the first blocks of some lists: bit 0 of `lists` is list `base`. */
DUK__HOT duk__granules duk__lowest_head(duk__arena *arena, size_t base, uint32_t lists, duk__granules place) {
	int lists_left = DUK__BOUNDED_LISTS;

	/* In this form -Os too needs only one branch a list. */
	if (lists != 0) {
		do {
			duk__granules head = duk__head(arena, base + duk__lowest_bit(lists));
			place = head < place ? head : place;
			lists &= lists - 1;
		} while (lists != 0 && (!DUK__BOUNDED || --lists_left != 0));
	}
	return place;
}

/* The listed block that serves a small request, which may be longer than the arena. */
DUK__HOT duk__gap duk__lowest_gap(duk__arena *arena, duk__granules length) {
	duk__gap gap = {0, 0};
	duk__granules place = DUK__NOWHERE;
	size_t list = length; /* the first in which every block fits */

	if (length > DUK__EXACT_LISTS) {
		list = duk__list_for(length);
		/* A small arena has no head for this list, but every arena has its bit. */
		if ((arena->nonempty[0].value & DUK__BIT(list)) != 0) {
			place = duk__first_fit(arena, list, length);
		}
		list++;
	}
	place = duk__lowest_head(arena, 0, arena->nonempty[0].value & DUK__BITS_FROM(list), place);
	if (!DUK__BOUNDED || place == DUK__NOWHERE) {
		place = duk__lowest_head(arena, DUK__LISTS_A_WORD, arena->nonempty[1].value, place);
	}
	if (place != DUK__NOWHERE) {
		gap.place = place;
		gap.length = duk__free_length_at(arena, place);
	}
	return gap;
}

/* Of the first blocks of a list of long ones, the shortest that fits. */
static inline duk__gap duk__best_of_list(duk__arena *arena, size_t list, duk__granules length) {
	duk__gap best = {0, 0};
	duk__granules head = duk__head(arena, list);
	duk__granules place = head;

	for (int probes = DUK__PROBES; place != 0 && probes > 0; probes--) {
		duk__gap gap = {place, duk__get(arena, place, DUK__LENGTH)};
		if (gap.length >= length && (best.place == 0 || gap.length <= best.length)) {
			best = gap;
		}
		place = duk__get(arena, place, DUK__NEXT);
		place = place == head ? 0 : place;
	}
	return best;
}

/* The listed block that serves a large request. */
static inline duk__gap duk__best_gap(duk__arena *arena, duk__granules length) {
	size_t list = duk__list_for(length);
	duk__gap best = duk__best_of_list(arena, list, length);

	/* Every block of a later list fits. */
	list = best.place == 0 ? duk__next_list(arena, list, 1) : 0;
	return list != 0 ? duk__best_of_list(arena, list, length) : best;
}

#if defined(DUK_ALLOC_POOL_BY_ADDRESS)
static inline duk__gap duk__latest_large(const duk__arena *arena) {
	duk__gap latest = {arena->latest_place.value, arena->latest_length.value};
	return latest;
}

static inline void duk__set_latest_large(duk__arena *arena, duk__granules place, duk__granules length) {
	arena->latest_place.value = (uint32_t) place;
	arena->latest_length.value = (uint32_t) length;
}
#else
static inline duk__gap duk__latest_large(const duk__arena *arena) {
	duk__gap none = {0, 0};
	return (void) arena, none;
}

static inline void duk__set_latest_large(duk__arena *arena, duk__granules place, duk__granules length) {
	(void) arena, (void) place, (void) length;
}
#endif

/* An array grows by an eighth or more.  A string is as long as the buffer that it is made from. */
static inline int duk__looks_appended(duk__granules old_length, duk__granules length) {
	return length > old_length + 1 && length - old_length < length / 9;
}

/* Where a block starts in a gap: at one end or the other, so that the gaps which come next will join.
 *
 * An array grows by copying, and the original is freed.  So a block keeps away from a likely original:
 *
 *   | copy |        | original |
 *
 * To append to a string, Duktape fills a buffer, copies that to the new string, and frees the other two.
 * So that buffer stays with the old string:
 *
 *   | new string |        | buffer | old string |
 */
static inline duk__granules duk__place_in_gap(duk__arena *arena, duk__gap gap, duk__granules length) {
	duk__gap latest = duk__latest_large(arena);
	duk__granules end = gap.place + gap.length;
	duk__granules low = gap.place;
	duk__granules high = end - length;

	DUK__ASSERT(length <= gap.length);
	if (!duk__is_large(length)) {
		return low;
	}
	if (latest.place == end && duk__looks_appended(latest.length, length)) {
		return high;
	}
	if (latest.place + latest.length == gap.place) {
		return duk__looks_appended(latest.length, length) ? low : high;
	}
	return end < duk__top(arena) && 2 * duk__live_length(duk__marks(arena), end) >= length ? low : high;
}

#endif /* DUK_ALLOC_ARENA_BY_ADDRESS_H_INCLUDED */
