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
 */
#include "duk_alloc_arena_layout.h"

#if defined(DUK_ALLOC_POOL_ARENA)

/* Marks a block live, or clears the marks of a live one. */
DUK__POOL_HOT void duk__flip_block(unsigned char *marks, duk__granules place, duk__granules length) {
	unsigned char *bytes = marks + place / 8;

	if (length < DUK__ESCAPE) {
		duk__flip_marks(bytes, ((uint32_t) 1 << (length - 1) | 1) << place % 8);
		return;
	}
	uint32_t first_word = 1;
	if (duk__needs_escape(place, length)) {
		first_word |= (uint32_t) 1 << (DUK__ESCAPE - 1);
		duk__flip_marks(bytes + 4, (uint32_t) length);
	}
	duk__flip_marks(bytes, first_word << place % 8);
	place += length - 1;
	marks[place / 8] ^= (unsigned char) (1u << place % 8);
}

/* Makes a free block of a gap between two live ones. */
DUK__POOL_HOT void duk__enlist(duk__arena *arena, duk__granules place, duk__granules length) {
	if (length > DUK__MIN_LENGTH) {
		duk__set(arena, place, DUK__LENGTH, length);
		duk__set(arena, place + length, DUK__FOOT, length);
	} else if (length < DUK__MIN_LENGTH) {
		return;
	}
	size_t list = duk__list_for(length);
	duk__granules next = duk__head(arena, list)->value;
	duk__granules previous = place;

	if (next == 0) {
		next = place;
		duk__head(arena, list)->value = (uint32_t) place;
		arena->nonempty[list / 32] ^= (uint32_t) 1 << list % 32;
	} else {
		previous = duk__get(arena, next, DUK__PREVIOUS);
		duk__set(arena, previous, DUK__NEXT, place);
		duk__set(arena, next, DUK__PREVIOUS, place);
	}
	duk__set(arena, place, DUK__NEXT, next);
	duk__set(arena, place, DUK__PREVIOUS, previous);
}

DUK__POOL_HOT void duk__unlink(duk__arena *arena, duk__granules place, size_t list) {
	duk__granules next = duk__get(arena, place, DUK__NEXT);

	if (next == place) {
		duk__head(arena, list)->value = 0;
		arena->nonempty[list / 32] ^= (uint32_t) 1 << list % 32;
		return;
	}
	duk__granules previous = duk__get(arena, place, DUK__PREVIOUS);
	duk__set(arena, previous, DUK__NEXT, next);
	duk__set(arena, next, DUK__PREVIOUS, previous);
	if (duk__head(arena, list)->value == place) {
		duk__head(arena, list)->value = (uint32_t) next;
	}
}

/* Takes a free block of any length, also 0, off its list. */
DUK__POOL_HOT void duk__delist(duk__arena *arena, duk__granules place, duk__granules length) {
	if (length >= DUK__MIN_LENGTH) {
		duk__unlink(arena, place, duk__list_for(length));
	}
#if defined(DUK_ALLOC_POOL_CHECKED)
	/* Its bookkeeping is about to be the inside of a larger free block. */
	if (length != 0) {
		size_t bytes = length * DUK__GRANULE;
		duk__pool_poison(duk__address(arena, place), bytes < DUK__FREE_HEAD_BYTES ? bytes : DUK__FREE_HEAD_BYTES);
		duk__set(arena, place + length, DUK__FOOT, DUK__POOL_POISON);
	}
#endif
}

/* Frees unmarked granules that follow a live block, with the free block or top after them. */
DUK__POOL_HOT void duk__release(duk__arena *arena, const unsigned char *marks, duk__granules place,
                                duk__granules end) {
	if (end == arena->top) {
		arena->top = (uint32_t) place;
		return;
	}
	duk__granules after = duk__free_length_at(arena, marks, end);
	duk__delist(arena, end, after);
	duk__enlist(arena, place, end + after - place);
}

/* Cuts `length` granules from a listed block and returns their place, or 0. */
DUK__POOL_HOT duk__granules duk__take_listed(duk__arena *arena, duk__granules length) {
	size_t list = duk__list_for(length);
	duk__granules place = 0;
	duk__granules found = 0;

	if (length >= DUK__EXACT_LISTS && (place = duk__head(arena, list)->value) != 0) {
		for (int probes = DUK__PROBES; (found = duk__get(arena, place, DUK__LENGTH)) < length && --probes > 0;) {
			place = duk__get(arena, place, DUK__NEXT);
		}
	}
	if (found < length) {
		list = length < DUK__EXACT_LISTS ? duk__next_list(arena, list, 0) : duk__next_list(arena, list, 1);
		if (list == 0) {
			return 0;
		}
		place = duk__head(arena, list)->value;
		found = list < DUK__EXACT_LISTS ? list : duk__get(arena, place, DUK__LENGTH);
	}
	duk__unlink(arena, place, list);
	duk__enlist(arena, place + length, found - length);
	return place;
}

void *duk__arena_alloc(duk__arena *arena, size_t size) {
	if (!duk__in_range(arena, size)) {
		return NULL;
	}
	duk__granules length = duk__length_for(size);
	duk__granules place = duk__take_listed(arena, length);

	if (place == 0) {
		place = arena->top;
		if (length > arena->end - place) {
			return NULL;
		}
		arena->top = (uint32_t) (place + length);
	}
	duk__flip_block(duk__marks(arena), place, length);
	return duk__address(arena, place);
}

void duk__arena_free(duk__arena *arena, void *ptr) {
	unsigned char *marks = duk__marks(arena);
	duk__granules place = duk__place(arena, ptr);

	DUK__POOL_ASSERT(place < arena->top);
	DUK__POOL_ASSERT(duk__marks_from(marks, place) & 1);
	duk__granules before = duk__free_length_before(arena, marks, place);
	duk__granules length = duk__live_length(marks, place);
	duk__flip_block(marks, place, length);
	duk__delist(arena, place - before, before);
	duk__release(arena, marks, place - before, place + length);
}

/* Gives the live block at `place` a new length and start, within `start` to `end`,
 * which hold only it and free space that is on no list.
 */
DUK__POOL_HOT void *duk__reshape(duk__arena *arena, duk__granules place, duk__granules old_length,
                                 duk__granules length, duk__granules start, duk__granules end) {
	unsigned char *marks = duk__marks(arena);

	duk__flip_block(marks, place, old_length);
	duk__flip_block(marks, start, length);
	if (start != place) {
		duk__pool_copy(duk__address(arena, start), duk__address(arena, place), old_length * DUK__GRANULE);
	}
	if (start + length < end) {
		duk__release(arena, marks, start + length, end);
	}
	return duk__address(arena, start);
}

void *duk__arena_resize(duk__arena *arena, void *ptr, size_t size) {
	if (!duk__in_range(arena, size)) {
		return NULL;
	}
	const unsigned char *marks = duk__marks(arena);
	duk__granules place = duk__place(arena, ptr);
	duk__granules old_length = duk__live_length(marks, place);
	duk__granules length = duk__length_for(size);
	duk__granules start = place;
	duk__granules end = place + old_length;

	if (length == old_length) {
		return ptr;
	}
	if (length > old_length) {
		duk__granules after = end == arena->top ? 0 : duk__free_length_at(arena, marks, end);
		if (length > old_length + after) {
			start -= duk__free_length_before(arena, marks, place);
		}
		if (start + length > end + after) {
			duk__granules top = arena->top;
			int at_top = end == top;
			void *moved = duk__arena_alloc(arena, size);
			/* Growing into the top takes less of it than moving there. */
			if (moved != NULL && (!at_top || arena->top == top)) {
				duk__pool_copy(moved, ptr, old_length * DUK__GRANULE);
				duk__arena_free(arena, ptr);
				return moved;
			}
			if (moved != NULL) {
				duk__arena_free(arena, moved);
			}
			if (!at_top || start + length > arena->end) {
				return NULL;
			}
			end = start + length;
			arena->top = (uint32_t) end;
		}
		duk__delist(arena, start, place - start);
		duk__delist(arena, end, after);
		end += after;
	}
	return duk__reshape(arena, place, old_length, length, start, end);
}

size_t duk__arena_capacity(duk__arena *arena, const void *ptr) {
	return duk__live_length(duk__marks(arena), duk__place(arena, ptr)) * DUK__GRANULE;
}

size_t duk__arena_largest_free(duk__arena *arena) {
	duk__granules largest = arena->end - arena->top;
	size_t word = arena->nonempty[1] != 0;

	if (arena->nonempty[word] != 0) {
		duk__granules place = duk__head(arena, word * 32 + duk__highest_bit(arena->nonempty[word]))->value;
		for (int probes = DUK__PROBES; probes > 0; probes--) {
			duk__granules length = duk__free_length_at(arena, duk__marks(arena), place);
			largest = length > largest ? length : largest;
			place = duk__get(arena, place, DUK__NEXT);
		}
	}
	return duk__size_for(largest);
}

void duk__arena_add_stats(duk__arena *arena, duk_pool_stats *stats) {
	const unsigned char *marks = duk__marks(arena);
	duk__granules length;

	for (duk__granules place = duk__first_place(arena); place < arena->end; place += length) {
		length = place == arena->top ? arena->end - place : duk__free_length_at(arena, marks, place);
		if (length == 0) {
			length = duk__live_length(marks, place);
			stats->used_count++;
			stats->used_bytes += length * DUK__GRANULE;
		} else {
			stats->free_count++;
			stats->free_bytes += length * DUK__GRANULE;
		}
	}
}

size_t duk__arena_largest_ever(duk__arena *arena) {
	return duk__size_for(arena->end - duk__first_place(arena));
}

size_t duk__arena_span(duk__arena *arena, char **start) {
	*start = duk__address(arena, duk__first_place(arena));
	return (size_t) ((char *) duk__marks(arena) - *start);
}

void duk__arena_init(duk__arena *arena, size_t bytes) {
	duk__granules end = duk__end_for(bytes);

	arena->end = (uint32_t) end;
	duk__granules first = duk__first_place(arena);
	duk__pool_memset(arena, 0, first * DUK__GRANULE);
	arena->end = (uint32_t) end;
	arena->top = (uint32_t) first;
	duk__pool_memset(duk__marks(arena), 0, bytes - end * DUK__GRANULE);
	/* To its neighbour, the control looks like the end of a live block. */
	duk__marks(arena)[(first - 1) / 8] = (unsigned char) (1u << (first - 1) % 8);
}

void *duk_alloc_pool_init_buffer(void *buffer, size_t size) {
	typedef struct {
		duk_pool_global global;
		duk_pool_state state;
	} duk__own_state;
	static const duk_pool_config arena_only = {DUK_POOL_ARENA, 1, 0};
	size_t padding = (0u - (uintptr_t) buffer) % sizeof(void *);
	size_t taken = padding + sizeof(duk__own_state);

	if (buffer == NULL || size < taken) {
		return NULL;
	}
	duk__own_state *own = (duk__own_state *) (void *) ((char *) buffer + padding);
	return duk_alloc_pool_init((char *) (own + 1), size - taken, &arena_only, &own->state, 1, &own->global);
}

#endif /* DUK_ALLOC_POOL_ARENA */
