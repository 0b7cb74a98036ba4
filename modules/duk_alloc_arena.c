/* The arena: variable-size blocks with no header.
 *
 * A request takes the first block that fits among DUK__PROBES of its own list,
 * else the oldest block of the next list that has one, else the start of the
 * top.  Freed blocks merge with both neighbours at once.  So a call looks at no
 * more than DUK__PROBES blocks, and changes at most five lists, however many
 * blocks exist.
 *
 * The top is always the last resort, so placement never depends on its size:
 * calls that succeed in one arena succeed in any larger one.
 *
 * DUK_ALLOC_POOL_BY_ADDRESS gives that up, and searches longer, to fragment less.
 * duk_alloc_arena_by_address.h has its choices.  DUK_ALLOC_POOL_CACHE then saves
 * most calls that search; see "The cache" below.
 */
#include "duk_alloc_arena_by_address.h"

#if defined(DUK_ALLOC_POOL_ARENA)

/* For what a call does past the cache: its rare part, or without a cache all of it. */
#if DUK__CACHE
#define DUK__UNCACHED DUK__COLD
#else
#define DUK__UNCACHED DUK__HOT
#endif

/*
 *  The lists are circular, and unless by address first in, first out.
 */

DUK__HOT void duk__link(duk__arena *arena, duk__granules place, size_t list) {
	duk__granules next = duk__head(arena, list);
	duk__granules previous = place;

	if (next == 0) {
		next = place;
		duk__head_word(arena, list)->value = (uint32_t) place;
		duk__flip_nonempty(arena, list);
	} else {
		if (DUK__BY_ADDRESS && place < next) {
			duk__head_word(arena, list)->value = (uint32_t) place;
		} else if (DUK__BY_ADDRESS) {
			next = duk__successor(arena, next, place);
		}
		previous = duk__get(arena, next, DUK__PREVIOUS);
		DUK__ASSERT(duk__get(arena, previous, DUK__NEXT) == next);
		duk__set(arena, previous, DUK__NEXT, place);
		duk__set(arena, next, DUK__PREVIOUS, place);
	}
	duk__set(arena, place, DUK__NEXT, next);
	duk__set(arena, place, DUK__PREVIOUS, previous);
}

DUK__HOT void duk__unlink(duk__arena *arena, duk__granules place, size_t list) {
	duk__granules next = duk__get(arena, place, DUK__NEXT);
	duk__granules previous;

	DUK__ASSERT(duk__get(arena, next, DUK__PREVIOUS) == place);
	if (next == place) {
		DUK__ASSERT(duk__head(arena, list) == place);
		duk__head_word(arena, list)->value = 0;
		duk__flip_nonempty(arena, list);
		return;
	}
	previous = duk__get(arena, place, DUK__PREVIOUS);
	DUK__ASSERT(duk__get(arena, previous, DUK__NEXT) == place);
	duk__set(arena, previous, DUK__NEXT, next);
	duk__set(arena, next, DUK__PREVIOUS, previous);
	if (duk__head(arena, list) == place) {
		duk__head_word(arena, list)->value = (uint32_t) next;
	}
}

/* Makes a free block of a gap of any length, also 0, between two live ones. */
DUK__SHARED void duk__enlist(duk__arena *arena, duk__granules place, duk__granules length) {
	DUK__ASSERT(place + length < duk__top(arena));
	if (length >= DUK__NEAR) {
		duk__set(arena, place, DUK__LENGTH, length);
		duk__set(arena, place + length, DUK__FOOT, length);
	} else if (length < DUK__MIN_LENGTH) {
		return;
	}
	duk__link(arena, place, duk__list_for(length));
}

/* Takes a free block of any length, also 0, off its list, so that it can become part of another. */
DUK__SHARED void duk__delist(duk__arena *arena, duk__granules place, duk__granules length) {
	size_t bytes = length * DUK__GRANULE;

	if (length >= DUK__MIN_LENGTH) {
		duk__unlink(arena, place, duk__list_for(length));
	}
	if (length != 0) {
		duk__poison(duk__address(arena, place),
		            bytes < DUK__FREE_HEAD_BYTES ? bytes : (size_t) DUK__FREE_HEAD_BYTES);
		duk__poison(duk__address(arena, place + length) + DUK__FOOT, sizeof(duk__word));
	}
}

/*
 *  Allocating
 */

/* Makes a live block of the first `length` granules of a listed one, which has `found`. */
DUK__HOT void *duk__cut(duk__arena *arena, duk__granules length, size_t list, duk__granules place,
                        duk__granules found) {
	DUK__ASSERT(length <= found);
	duk__flip_block(duk__marks(arena), place, length);
	duk__unlink(arena, place, list);
	duk__enlist(arena, place + length, found - length);
	return duk__address(arena, place);
}

/* Makes a live block at one end of a gap that is on no list, and returns its place. */
DUK__HOT duk__granules duk__settle_in_gap(duk__arena *arena, duk__gap gap, duk__granules length) {
	duk__granules place = duk__place_in_gap(arena, gap, length);

	if (duk__is_large(length)) {
		duk__set_latest_large(arena, place, length);
	}
	duk__flip_block(duk__marks(arena), place, length);
	return place;
}

DUK__SHARED void *duk__cut_top(duk__arena *arena, duk__granules length) {
	duk__granules place = duk__top(arena);

	if (length > duk__end(arena) - place) {
		return NULL;
	}
	if (DUK__BY_ADDRESS) {
		duk__gap top = {place, duk__end(arena) - place};
		place = duk__settle_in_gap(arena, top, length);
		duk__set_top(arena, place + length);
		duk__enlist(arena, top.place, place - top.place);
	} else {
		duk__set_top(arena, place + length);
		duk__flip_block(duk__marks(arena), place, length);
	}
	return duk__address(arena, place);
}

DUK__COLD DUK__FLAT void *duk__cut_lowest(duk__arena *arena, duk__granules length) {
	duk__gap gap = duk__lowest_gap(arena, length);

	return gap.place == 0 ? NULL : duk__cut(arena, length, duk__list_for(gap.length), gap.place, gap.length);
}

DUK__HOT void *duk__cut_best(duk__arena *arena, duk__granules length) {
	duk__gap gap = duk__best_gap(arena, length);
	duk__granules place;

	if (gap.place == 0) {
		return NULL;
	}
	duk__delist(arena, gap.place, gap.length);
	place = duk__settle_in_gap(arena, gap, length);
	duk__enlist(arena, place == gap.place ? place + length : gap.place, gap.length - length);
	return duk__address(arena, place);
}

DUK__HOT void *duk__cut_by_age(duk__arena *arena, duk__granules length) {
	size_t list = duk__list_for(length);

	/* The first block of any later list fits, so this goes round twice at most. */
	do {
		duk__granules place = duk__head(arena, list);
		for (int probes = DUK__PROBES; place != 0 && probes > 0; probes--) {
			duk__granules found = duk__listed_length(arena, list, place);
			if (found >= length) {
				return duk__cut(arena, length, list, place, found);
			}
			place = duk__get(arena, place, DUK__NEXT);
		}
	} while ((list = duk__next_list(arena, list, 1)) != 0);
	return NULL;
}

/* Serves a request from the lists, or returns NULL. */
DUK__COLD void *duk__cut_listed(duk__arena *arena, duk__granules length) {
	if (!DUK__BY_ADDRESS) {
		return duk__cut_by_age(arena, length);
	}
	return duk__is_large(length) ? duk__cut_best(arena, length) : duk__cut_lowest(arena, length);
}

DUK__COLD void *duk__alloc_any(duk__arena *arena, size_t size) {
	duk__granules length;
	void *block;

	if (!duk__in_range(arena, size)) {
		return NULL;
	}
	length = duk__length_for(size);
	block = duk__cut_listed(arena, length);
	return block != NULL ? block : duk__cut_top(arena, length);
}

/* For a length that has a list of its own, where every block of every later list fits too. */
DUK__HOT void *duk__alloc_short(duk__arena *arena, duk__granules length) {
	size_t list = duk__next_list(arena, length, 0);
	duk__granules place;

	DUK__ASSERT(length < DUK__EXACT_LISTS);
	if (list == 0) {
		return duk__cut_top(arena, length);
	}
	place = duk__head(arena, list);
	return duk__cut(arena, length, list, place, duk__listed_length(arena, list, place));
}

DUK__HOT void *duk__place_block(duk__arena *arena, size_t size) {
	size_t last_granule = (size - 1) / DUK__GRANULE;

	if (DUK__SHORT_CUTS && !DUK__BY_ADDRESS && DUK__LIKELY(last_granule < DUK__EXACT_LISTS - 1)) {
		return duk__alloc_short(arena, last_granule == 0 ? DUK__MIN_LENGTH : last_granule + 1);
	}
	if (DUK__SHORT_CUTS && DUK__BY_ADDRESS && DUK__LIKELY(!duk__is_large(last_granule + 1))) {
		duk__granules length = duk__length_for(size);
		void *block = duk__cut_lowest(arena, length);
		return DUK__LIKELY(block != NULL) ? block : duk__cut_top(arena, length);
	}
	return duk__alloc_any(arena, size);
}

/*
 *  Freeing.  What returns a size returns the bytes of the block.
 */

/* Frees unmarked granules that follow a live block, with the free block or top after them.
 * `view` is from `end`, and needs only DUK__NEAR marks.
 */
DUK__SHARED void duk__release(duk__arena *arena, duk__granules place, duk__granules end, uint32_t view) {
	DUK__ASSERT(place < end);
	DUK__ASSERT(duk__mark_at(duk__marks(arena), place - 1));
	if (end == duk__top(arena)) {
		duk__set_top(arena, place);
		return;
	}
	if ((view & DUK__BIT(0)) == 0) {
		duk__granules after = duk__length_at(arena, end, view);
		duk__delist(arena, end, after);
		end += after;
	}
	duk__enlist(arena, place, end - place);
}

DUK__COLD size_t duk__free_any(duk__arena *arena, duk__granules place) {
	unsigned char *marks = duk__marks(arena);
	duk__granules before = duk__free_length_before(arena, place);
	duk__granules length = duk__live_length(marks, place);

	duk__flip_block(marks, place, length);
	duk__delist(arena, place - before, before);
	duk__release(arena, place - before, place + length, duk__view_from(marks, place + length));
	return length * DUK__GRANULE;
}

/* To free a short block takes one view, from DUK__NEAR granules before it.  With a length of 6:
 *
 *   bit    0 1 2   3 4 5 6 7 8   9 10 11 ... 24
 *   mark   ? ? ?   1 0 0 0 0 1   ? ?  ?
 *          before  ^first    ^last  after
 *
 * The block is short if its last mark leaves DUK__NEAR more in view.
 */
#define DUK__FIRST_BIT DUK__NEAR
#define DUK__PAST_FIRST DUK__BITS_FROM(DUK__FIRST_BIT + 1)
#define DUK__ENDS_OF_SHORT (DUK__PAST_FIRST & DUK__BITS_BELOW(DUK__VIEW - DUK__NEAR))

DUK__HOT size_t duk__free_short(duk__arena *arena, duk__granules place, uint32_t view) {
	uint32_t last_bit = duk__lowest_bit(view & DUK__PAST_FIRST);
	duk__granules end = place - DUK__FIRST_BIT + (duk__granules) last_bit + 1;
	uint32_t view_from_last = view >> last_bit;
	duk__granules start = place;

	DUK__ASSERT(last_bit + DUK__NEAR < DUK__VIEW);
	duk__flip_in_view(duk__marks(arena), place - DUK__NEAR, DUK__BIT(DUK__FIRST_BIT) | DUK__BIT(last_bit));
	if ((view & DUK__BIT(DUK__FIRST_BIT - 1)) == 0) {
		duk__granules before = duk__length_before(arena, place, view);
		start -= before;
		duk__delist(arena, start, before);
	}
	duk__release(arena, start, end, view_from_last >> 1);
	return (end - place) * DUK__GRANULE;
}

DUK__UNCACHED DUK__FLAT size_t duk__free_block(duk__arena *arena, duk__granules place) {
	uint32_t view;

	DUK__ASSERT(place >= duk__first_place(arena));
	DUK__ASSERT(place < duk__top(arena));
	DUK__ASSERT(duk__mark_at(duk__marks(arena), place));
	view = duk__view_from(duk__marks(arena), place - DUK__NEAR);
	if (DUK__SHORT_CUTS && DUK__LIKELY((view & DUK__ENDS_OF_SHORT) != 0)) {
		return duk__free_short(arena, place, view);
	}
	return duk__free_any(arena, place);
}

/*
 *  Resizing
 */

DUK__UNCACHED void *duk__resize_block(duk__arena *arena, void *ptr, size_t size) {
	duk__granules place = duk__place(arena, ptr);
	duk__granules old_length = duk__live_length(duk__marks(arena), place);
	/* The stretch in which the block may lie: itself, and the free neighbours that it needs. */
	duk__granules start = place;
	duk__granules end = place + old_length;
	int at_top = end == duk__top(arena);
	duk__granules length;
	duk__granules after;
	duk__granules new_place;

	if (!duk__in_range(arena, size)) {
		return NULL;
	}
	length = duk__length_for(size);
	after = at_top || length <= old_length ? 0 : duk__free_length_at(arena, end);
	if (length > old_length + after) {
		start -= duk__free_length_before(arena, place);
	}
	if (start + length > end + after) {
		/* Growing into the top takes less of it than moving there. */
		void *moved = at_top ? duk__cut_listed(arena, length) : duk__alloc_any(arena, size);
		if (moved != NULL) {
			duk__copy_words(moved, ptr, old_length * DUK__GRANULE);
			duk__arena_free_moved(arena, ptr);
			return moved;
		}
		if (!at_top || start + length > duk__end(arena)) {
			return NULL;
		}
		end = start + length;
		duk__set_top(arena, end);
	}
	duk__delist(arena, start, place - start);
	duk__delist(arena, end, after);
	end += after;
	new_place = start;
	if (DUK__BY_ADDRESS && start != place) {
		duk__gap stretch = {start, end - start};
		new_place = duk__place_in_gap(arena, stretch, length);
	}
	duk__flip_block(duk__marks(arena), place, old_length);
	duk__flip_block(duk__marks(arena), new_place, length);
	if (new_place != place) {
		DUK__ASSERT(new_place < place);
		duk__copy_words(duk__address(arena, new_place), ptr, old_length * DUK__GRANULE);
	}
	if (new_place != start) {
		duk__enlist(arena, start, new_place - start);
	} else if (start + length < end) {
		duk__release(arena, start + length, end, duk__view_from(duk__marks(arena), end));
	}
	return duk__address(arena, new_place);
}

/*
 *  The cache
 *
 *  Most small blocks are freed and asked for again at once.  With DUK_ALLOC_POOL_CACHE they wait unmerged,
 *  in a list for each length.  A block that is handed out again must lie about as low as the lowest gap,
 *  or those that live long would scatter.  So the cache takes no block above the highest that was placed
 *  since it was last closed.  It is closed when a block below that is freed which it cannot take, before a
 *  large block is placed, and when a request finds no room.  It opens again only once it is empty.
 *
 *  With DUK_ALLOC_POOL_BOUNDED_CACHE a closed cache drains: each free and each refused request merges one
 *  of its blocks.  Without that switch, the call that closes the cache merges them all.
 */

DUK__HOT void *duk__pop_cached(duk__arena *arena, duk__granules length) {
	duk__cache *cache = duk__cache_of(arena);
	duk__granules place = DUK__CACHE && length <= DUK__CACHED_LENGTH ? cache->first[length - 1] : 0;

	if (place == 0) {
		return NULL;
	}
	DUK__ASSERT(duk__live_length(duk__marks(arena), place) == length);
	cache->first[length - 1] = (uint16_t) duk__get(arena, place, DUK__NEXT);
	cache->count--;
	return duk__address(arena, place);
}

DUK__HOT void duk__push_cached(duk__arena *arena, duk__granules place, duk__granules length) {
	duk__cache *cache = duk__cache_of(arena);

	duk__set(arena, place, DUK__NEXT, cache->first[length - 1]);
	cache->first[length - 1] = (uint16_t) place;
	cache->count++;
}

DUK__HOT void duk__merge_cached(duk__arena *arena, duk__granules length) {
	(void) duk__free_block(arena, duk__place(arena, duk__pop_cached(arena, length)));
}

/* The cache must have a block. */
DUK__HOT duk__granules duk__longest_cached(duk__arena *arena) {
	const uint16_t *first =
		(const uint16_t *) (void *) ((char *) duk__cache_of(arena) + offsetof(duk__cache, first));
	const uint16_t *list = first + DUK__CACHED_LENGTH;

	while (*--list == 0) {
	}
	return (duk__granules) (list - first) + 1;
}

/* Closes the cache, and merges one block if it is bounded, else all.  Returns whether it had any. */
DUK__COLD int duk__drain_cache(duk__arena *arena) {
	duk__cache *cache = duk__cache_of(arena);

	cache->last_place = 0;
	if (cache->count == 0) {
		return 0;
	}
	if (DUK__BOUNDED) {
		/* The longest first, since that needs less RAM than the other orders. */
		duk__merge_cached(arena, duk__longest_cached(arena));
		return 1;
	}
	for (duk__granules length = DUK__MIN_LENGTH; cache->count != 0; length++) {
		while (cache->first[length - 1] != 0) {
			duk__merge_cached(arena, length);
		}
	}
	return 1;
}

/* Closes the cache before a block is placed, and returns whether that made room.  A bounded call has no time
 * to both merge a block and place one, so there the hook drains the cache, and only if it refuses the
 * request.
 */
DUK__HOT int duk__make_room(duk__arena *arena) {
	duk__cache_of(arena)->last_place = 0;
	return !DUK__BOUNDED && duk__drain_cache(arena);
}

/* Lets the cache take a block that was just placed, and those below it. */
DUK__HOT void duk__extend_cache(duk__arena *arena, duk__granules place) {
	duk__cache *cache = duk__cache_of(arena);

	if (place > cache->last_place && place <= UINT16_MAX && !duk__is_draining(arena)) {
		cache->last_place = (uint16_t) place;
	}
}

DUK__COLD size_t duk__free_past_cache(duk__arena *arena, duk__granules place) {
	(void) duk__drain_cache(arena);
	return duk__free_block(arena, place);
}

/*
 *  The calls
 */

#if defined(DUK_ALLOC_POOL_CACHE)
void *duk__arena_take_cached(duk__arena *arena, size_t size) {
	return duk__pop_cached(arena, (size - 1) / DUK__GRANULE + 1);
}

void duk__arena_drain(duk__arena *arena) {
	if (DUK__CACHE) {
		(void) duk__drain_cache(arena);
	}
}
#endif

void *duk__arena_alloc(duk__arena *arena, size_t size) {
	void *block;

	if (!DUK__CACHE) {
		return duk__place_block(arena, size);
	}
	if (size >= DUK__LARGE_BYTES) {
		(void) duk__make_room(arena);
	}
	if (DUK__BOUNDED && size == 0) {
		return NULL;
	}
	do {
		block = duk__place_block(arena, size);
	} while (block == NULL && duk__make_room(arena));
	if (block != NULL && size <= DUK__CACHED_LENGTH * DUK__GRANULE) {
		duk__extend_cache(arena, duk__place(arena, block));
	}
	return block;
}

DUK__HOT size_t duk__free_or_cache(duk__arena *arena, void *ptr, int may_drain) {
	duk__granules place = duk__place(arena, ptr);
	duk__granules length;

	DUK__ASSERT(duk__address(arena, place) == ptr);
	DUK__ASSERT(!duk__is_cached(arena, place, duk__live_length(duk__marks(arena), place)));
	if (!DUK__CACHE || place > duk__cache_of(arena)->last_place) {
		may_drain = may_drain && duk__is_draining(arena);
	} else {
		length = duk__live_length(duk__marks(arena), place);
		if (length <= DUK__CACHED_LENGTH && duk__cache_of(arena)->count != DUK__CACHED_BLOCKS) {
			duk__push_cached(arena, place, length);
			return length * DUK__GRANULE;
		}
	}
	return may_drain ? duk__free_past_cache(arena, place) : duk__free_block(arena, place);
}

#if defined(DUK_ALLOC_POOL_BOUNDED_CACHE)
void duk__arena_free_moved(duk__arena *arena, void *ptr) {
	(void) duk__free_or_cache(arena, ptr, 0);
}
#endif

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
size_t duk__arena_capacity_for(size_t size) {
	return duk__length_for(size) * DUK__GRANULE;
}

DUK__FLAT size_t duk__arena_free_counted(duk__arena *arena, void *ptr) {
	return duk__free_or_cache(arena, ptr, 1);
}

void duk__arena_free(duk__arena *arena, void *ptr) {
	(void) duk__arena_free_counted(arena, ptr);
}
#else
DUK__FLAT void duk__arena_free(duk__arena *arena, void *ptr) {
	(void) duk__free_or_cache(arena, ptr, 1);
}
#endif

void *duk__arena_resize(duk__arena *arena, void *ptr, size_t size) {
	size_t capacity;
	void *block;

	if (!DUK__CACHE) {
		return duk__resize_block(arena, ptr, size);
	}
	capacity = duk__arena_capacity(arena, ptr);
	if (size <= capacity && capacity - size < DUK__GRANULE) {
		return ptr;
	}
	block = duk__pop_cached(arena, (size - 1) / DUK__GRANULE + 1);
	if (block != NULL) {
		duk__copy_words(block, ptr, size < capacity ? (size + 3) / 4 * 4 : capacity);
		duk__arena_free_moved(arena, ptr);
		return block;
	}
	if (size >= DUK__LARGE_BYTES && size > capacity) {
		(void) duk__make_room(arena);
	}
	do {
		block = duk__resize_block(arena, ptr, size);
	} while (block == NULL && duk__make_room(arena));
	return block;
}

#if defined(DUK_ALLOC_POOL_COMPACT)
void duk__arena_forget_gaps(duk__arena *arena) {
	duk__word top = arena->top;
	duk__word end = arena->end;

	DUK__LIBC(memset)(arena, 0, duk__first_place(arena) * DUK__GRANULE);
	arena->top = top;
	arena->end = end;
}

void duk__arena_add_gap(duk__arena *arena, size_t place, size_t length) {
	duk__enlist(arena, place, length);
}
#endif

/*
 *  Queries and init
 */

DUK__FLAT size_t duk__arena_capacity(duk__arena *arena, const void *ptr) {
	return duk__live_length(duk__marks(arena), duk__place(arena, ptr)) * DUK__GRANULE;
}

size_t duk__arena_free_bytes_at(duk__arena *arena, const void *ptr) {
	duk__granules place = duk__place(arena, ptr);

	if (DUK__CACHE && place != duk__top(arena) && duk__mark_at(duk__marks(arena), place)) {
		duk__granules length = duk__live_length(duk__marks(arena), place);
		return duk__is_cached(arena, place, length) ? length * DUK__GRANULE : 0;
	}
	return (place == duk__top(arena) ? duk__end(arena) - place : duk__free_length_at(arena, place)) *
	       DUK__GRANULE;
}

DUK__HOT duk__granules duk__longer(duk__granules one, duk__granules other) {
	return one > other ? one : other;
}

/* The longest gap that a search finds. */
DUK__HOT duk__granules duk__longest_gap(duk__arena *arena) {
	duk__granules longest = duk__end(arena) - duk__top(arena);
	size_t list = duk__last_list(arena);
	duk__granules place = list != 0 ? duk__head(arena, list) : 0;

	for (int probes = DUK__PROBES; place != 0 && probes > 0; probes--) {
		longest = duk__longer(longest, duk__listed_length(arena, list, place));
		place = duk__get(arena, place, DUK__NEXT);
	}
	return longest;
}

/* The same, as if the cache were emptied first.  That would reorder the lists.  So if the last list would
 * have more gaps than a search looks at, only the length that all of them have is sure to be found.
 */
DUK__HOT duk__granules duk__longest_gap_once_emptied(duk__arena *arena) {
	duk__granules longest = 0;
	duk__granules shortest = 0;
	size_t gaps_in_list = 0;
	duk__granules gap = 0;

	for (duk__granules place = duk__first_place(arena); place < duk__top(arena);) {
		duk__granules length = duk__arena_free_bytes_at(arena, duk__address(arena, place)) / DUK__GRANULE;
		if (length != 0) {
			gap += length;
			place += length;
			continue;
		}
		if (duk__list_for(gap) > duk__list_for(longest)) {
			longest = shortest = gap;
			gaps_in_list = 1;
		} else if (duk__list_for(gap) == duk__list_for(longest)) {
			longest = duk__longer(longest, gap);
			shortest = gap < shortest ? gap : shortest;
			gaps_in_list++;
		}
		gap = 0;
		place += duk__live_length(duk__marks(arena), place);
	}
	return duk__longer(gaps_in_list > DUK__PROBES ? shortest : longest,
	                   gap + duk__end(arena) - duk__top(arena));
}

size_t duk__arena_largest_free(duk__arena *arena) {
	int would_empty_cache = DUK__CACHE && !DUK__BOUNDED && duk__cache_of(arena)->count != 0;

	return duk__size_for(would_empty_cache ? duk__longest_gap_once_emptied(arena) : duk__longest_gap(arena));
}

size_t duk__arena_span(duk__arena *arena, char **start) {
	*start = duk__address(arena, duk__first_place(arena));
	return (size_t) ((char *) duk__marks(arena) - *start);
}

void duk__arena_init(duk__arena *arena, size_t bytes) {
	duk__granules end = duk__end_for(bytes);
	duk__granules first;

	DUK__ASSERT((uintptr_t) arena % DUK__GRANULE == 0);
	arena->end.value = (uint32_t) end;
	first = duk__first_place(arena);
	DUK__ASSERT(first >= DUK__NEAR);
	DUK__ASSERT(first + DUK__MIN_LENGTH <= end);
	DUK__LIBC(memset)(arena, 0, first * DUK__GRANULE);
	arena->end.value = (uint32_t) end;
	duk__set_top(arena, first);
	DUK__LIBC(memset)(duk__marks(arena), 0, bytes - end * DUK__GRANULE);
	/* To its neighbour, the control looks like the end of a live block. */
	duk__flip_mark(duk__marks(arena), first - 1);
}

#endif /* DUK_ALLOC_POOL_ARENA */
