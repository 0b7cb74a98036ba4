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
		duk__pool_poison(duk__address(arena, place),
		                 bytes < DUK__FREE_HEAD_BYTES ? bytes : (size_t) DUK__FREE_HEAD_BYTES);
		duk__set(arena, place + length, DUK__FOOT, DUK__POOL_POISON);
	}
#endif
}

/* Frees unmarked granules that follow a live block, with the free block or top after them.
 * `near` has the marks from `end` on.
 */
DUK__POOL_HOT void duk__release(duk__arena *arena, duk__granules place, duk__granules end, uint32_t near) {
	if (end == arena->top) {
		arena->top = (uint32_t) place;
		return;
	}
	if ((near & 1) == 0) {
		duk__granules after = duk__length_at(arena, end, near);
		duk__delist(arena, end, after);
		end += after;
	}
	duk__enlist(arena, place, end - place);
}

/* Makes a live block of the first `length` granules of a listed one. */
DUK__POOL_HOT void *duk__cut(duk__arena *arena, duk__granules length, size_t list, duk__granules place,
                             duk__granules found) {
	duk__flip_block(duk__marks(arena), place, length);
	duk__unlink(arena, place, list);
	duk__enlist(arena, place + length, found - length);
	return duk__address(arena, place);
}

DUK__POOL_HOT void *duk__cut_top(duk__arena *arena, duk__granules length) {
	duk__granules place = arena->top;

	if (length > arena->end - place) {
		return NULL;
	}
	arena->top = (uint32_t) (place + length);
	duk__flip_block(duk__marks(arena), place, length);
	return duk__address(arena, place);
}

/* `list` must hold the block. */
DUK__POOL_HOT duk__granules duk__listed_length(duk__arena *arena, size_t list, duk__granules place) {
	return list < DUK__EXACT_LISTS ? list : duk__get(arena, place, DUK__LENGTH);
}

/* Serves a request from the lists, or returns NULL. */
DUK__POOL_COLD void *duk__cut_listed(duk__arena *arena, duk__granules length) {
	size_t list = duk__list_for(length);

	/* The first block of any later list fits, so this goes round twice at most. */
	do {
		duk__granules place = duk__head(arena, list)->value;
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

DUK__POOL_COLD void *duk__alloc_any(duk__arena *arena, size_t size) {
	if (!duk__in_range(arena, size)) {
		return NULL;
	}
	duk__granules length = duk__length_for(size);
	void *block = duk__cut_listed(arena, length);
	return block != NULL ? block : duk__cut_top(arena, length);
}

void *duk__arena_alloc(duk__arena *arena, size_t size) {
	size_t last = (size - 1) / DUK__GRANULE;

	if (!DUK__POOL_FAST || !DUK__POOL_LIKELY(last < DUK__EXACT_LISTS - 1)) {
		return duk__alloc_any(arena, size);
	}
	duk__granules length = last == 0 ? DUK__MIN_LENGTH : last + 1;
	size_t list = duk__next_list(arena, length, 0);
	if (list == 0) {
		return duk__cut_top(arena, length);
	}
	duk__granules head = duk__head(arena, list)->value;
	return duk__cut(arena, length, list, head, duk__listed_length(arena, list, head));
}

DUK__POOL_COLD void duk__free_any(duk__arena *arena, duk__granules place) {
	unsigned char *marks = duk__marks(arena);
	duk__granules before = duk__free_length_before(arena, place);
	duk__granules length = duk__live_length(marks, place);

	duk__flip_block(marks, place, length);
	duk__delist(arena, place - before, before);
	duk__release(arena, place - before, place + length, duk__marks_from(marks, place + length));
}

void duk__arena_free(duk__arena *arena, void *ptr) {
	unsigned char *marks = duk__marks(arena);
	duk__granules place = duk__place(arena, ptr);
	/* One word has the marks of a short block and three on either side. */
	uint32_t near = duk__marks_from(marks, place - 3);

	DUK__POOL_ASSERT(place < arena->top);
	DUK__POOL_ASSERT(near & 8);
	if (!DUK__POOL_FAST || !DUK__POOL_LIKELY((near & 0x3ffff0) != 0)) {
		duk__free_any(arena, place);
		return;
	}
	uint32_t last = duk__lowest_bit(near & ~15u);
	duk__flip_marks(marks + (place - 3) / 8, ((uint32_t) 1 << last | 8) << (place - 3) % 8);
	duk__granules start = place;
	if ((near & 4) == 0) {
		duk__granules before = duk__length_before(arena, place, near);
		start -= before;
		duk__delist(arena, start, before);
	}
	duk__release(arena, start, place + last - 2, near >> last >> 1);
}

void *duk__arena_resize(duk__arena *arena, void *ptr, size_t size) {
	if (!duk__in_range(arena, size)) {
		return NULL;
	}
	duk__granules place = duk__place(arena, ptr);
	duk__granules old_length = duk__live_length(duk__marks(arena), place);
	duk__granules length = duk__length_for(size);
	/* The stretch in which the block may lie: itself, and the free neighbours that it needs. */
	duk__granules start = place;
	duk__granules end = place + old_length;
	int at_top = end == arena->top;
	duk__granules after = at_top || length <= old_length ? 0 : duk__free_length_at(arena, end);

	if (length > old_length + after) {
		start -= duk__free_length_before(arena, place);
	}
	if (start + length > end + after) {
		/* Growing into the top takes less of it than moving there. */
		void *moved = at_top ? duk__cut_listed(arena, length) : duk__alloc_any(arena, size);
		if (moved != NULL) {
			duk__pool_copy(moved, ptr, old_length * DUK__GRANULE);
			duk__arena_free(arena, ptr);
			return moved;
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
	duk__flip_block(duk__marks(arena), place, old_length);
	duk__flip_block(duk__marks(arena), start, length);
	if (start != place) {
		duk__pool_copy(duk__address(arena, start), ptr, old_length * DUK__GRANULE);
	}
	if (start + length < end) {
		duk__release(arena, start + length, end, duk__marks_from(duk__marks(arena), end));
	}
	return duk__address(arena, start);
}

size_t duk__arena_capacity(duk__arena *arena, const void *ptr) {
	return duk__live_length(duk__marks(arena), duk__place(arena, ptr)) * DUK__GRANULE;
}

size_t duk__arena_largest_free(duk__arena *arena) {
	duk__granules largest = arena->end - arena->top;
	size_t word = arena->nonempty[1] != 0;
	uint32_t lists = arena->nonempty[word];

	if (lists != 0) {
		duk__granules place = duk__head(arena, word * 32 + duk__highest_bit(lists))->value;
		for (int probes = DUK__PROBES; probes > 0; probes--) {
			duk__granules length = duk__free_length_at(arena, place);
			largest = length > largest ? length : largest;
			place = duk__get(arena, place, DUK__NEXT);
		}
	}
	return duk__size_for(largest);
}

void duk__arena_add_stats(duk__arena *arena, duk_pool_stats *stats) {
	duk__granules length;

	for (duk__granules place = duk__first_place(arena); place < arena->end; place += length) {
		length = place == arena->top ? arena->end - place : duk__free_length_at(arena, place);
		if (length == 0) {
			length = duk__live_length(duk__marks(arena), place);
			stats->used_count++;
			stats->used_bytes += length * DUK__GRANULE;
		} else {
			stats->free_count++;
			stats->free_bytes += length * DUK__GRANULE;
		}
	}
}

#if defined(DUK__POOL_WATCHED) || defined(DUK_ALLOC_POOL_DIAGNOSTICS)
size_t duk__arena_span(duk__arena *arena, char **start) {
	*start = duk__address(arena, duk__first_place(arena));
	return (size_t) ((char *) duk__marks(arena) - *start);
}
#endif

void duk__arena_init(duk__arena *arena, size_t bytes) {
	duk__granules end = duk__end_for(bytes);

	arena->end = (uint32_t) end;
	duk__granules first = duk__first_place(arena);
	duk__pool_memset(arena, 0, first * DUK__GRANULE);
	arena->top = (uint32_t) first;
	arena->end = (uint32_t) end;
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
