/* The checked build: every call first proves sound whatever it is about to touch.
 *
 *   live block        | request | guard, 4 bytes or more | slack word |
 *   free pool block   | link | poison ... | digest of the link |
 *   free arena block  | links, length | poison ... | length |
 *
 * Guards depend on the block's address, so an interior pointer never passes for
 * a block.  Calls take time in proportion to the block; only naming a fault in
 * the arena walks the heap.
 */
#include "duk_alloc_checked.h"

#include "duk_alloc_arena_by_address.h"
#include "duk_alloc_arena_verify.h"
#include "duk_alloc_diagnostics.h"
#include "duk_alloc_pool_layout.h"

#if defined(DUK_ALLOC_POOL_CHECKED)

/* Returns 0, which callers pass on as "refused". */
static int duk__fault(duk_pool_global *global, duk_pool_cause cause, const void *ptr) {
	duk_pool_problem problem = {cause, 0, 0, ptr};

	global->fault_count++;
	if (global->on_problem != NULL) {
		global->on_problem(global, &problem);
	}
	return 0;
}

static int duk__is_poison(const char *from, const char *to) {
	for (; from < to; from += 4) {
		if (duk__load(from) != DUK__POISON) {
			return 0;
		}
	}
	return 1;
}

/*
 *  Live blocks
 */

/* The word at `offset` as it is with the guard in place after `size` bytes. */
static uint32_t duk__guarded_word(const char *block, size_t size, size_t offset) {
	/* No byte is 0 or ASCII, which is what most overruns write. */
	uint32_t guard = (uint32_t) (uintptr_t) block * 0x85ebca6bu | 0x80808080u;

	if (offset < size) {
		uint32_t word = duk__load(block + offset);
		DUK__LIBC(memmove)(&guard, &word, size - offset);
	}
	return guard;
}

/* The slack word is the slack mixed with this.  Its top bits, 10, are not those of poison or a digest. */
static uint32_t duk__seal_key(const char *block_end) {
	return (uint32_t) (uintptr_t) block_end * 0x27d4eb2fu >> 2 | DUK__BIT(31);
}

size_t duk__checked_slack(const char *block, size_t capacity) {
	uint32_t slack = duk__load(block + capacity - 4) ^ duk__seal_key(block + capacity);
	return slack >= DUK__POOL_GUARD_BYTES && slack < capacity ? (size_t) slack : 0;
}

void duk__checked_seal(char *block, size_t size, size_t capacity) {
	duk__store(block + capacity - 4, (uint32_t) (capacity - size) ^ duk__seal_key(block + capacity));
	for (size_t offset = size / 4 * 4; offset < capacity - 4; offset += 4) {
		duk__store(block + offset, duk__guarded_word(block, size, offset));
	}
}

static int duk__is_sealed(const char *block, size_t capacity) {
	size_t size = capacity - duk__checked_slack(block, capacity);

	for (size_t offset = size / 4 * 4; offset < capacity - 4; offset += 4) {
		if (duk__load(block + offset) != duk__guarded_word(block, size, offset)) {
			return 0;
		}
	}
	return size != capacity;
}

/*
 *  Pools
 */

/* Its top bits keep it from reading as a slack word. */
static uint32_t duk__link_digest(const char *block, const duk_pool_free *next) {
	uint64_t link = (uintptr_t) next;
	return ((uint32_t) (link ^ link >> 32 ^ (uintptr_t) block << 3) * 0xc2b2ae35u >> 2) | 0x40000000u;
}

static void duk__poison_pool_block(char *block, size_t capacity, const duk_pool_free *next) {
	duk__poison(block + DUK__POOL_LINK_BYTES, capacity - DUK__POOL_LINK_BYTES);
	duk__store(block + capacity - 4, duk__link_digest(block, next));
}

static int duk__has_digest(char *block, size_t capacity) {
	return duk__load(block + capacity - 4) ==
	       duk__link_digest(block, duk__pool_next((duk_pool_free *) (void *) block));
}

static int duk__is_untouched(char *block, size_t capacity) {
	return duk__has_digest(block, capacity) &&
	       duk__is_poison(block + DUK__POOL_LINK_BYTES, block + capacity - 4);
}

static int duk__may_pop(duk_pool_global *global, const duk_pool_state *row) {
	return duk__is_untouched((char *) row->first, row->size) ||
	       duk__fault(global, DUK_POOL_WRITE_AFTER_FREE, row->first);
}

static const duk_pool_state *duk__row_holding(const duk_pool_global *global, const char *ptr) {
	const duk_pool_state *row = global->states;

	while (ptr >= row->alloc_end) {
		row++;
	}
	return row;
}

static int duk__may_push(duk_pool_global *global, char *ptr) {
	const duk_pool_state *row = duk__row_holding(global, ptr);

	if (row->size == DUK_POOL_ARENA || !duk__pool_row_has(row, ptr)) {
		return duk__fault(global, DUK_POOL_INTERIOR_POINTER, ptr);
	}
	return duk__is_sealed(ptr, row->size) ||
	       duk__fault(global, duk__has_digest(ptr, row->size) ? DUK_POOL_DOUBLE_FREE : DUK_POOL_OVERRUN, ptr);
}

static const char *duk__audit_pool(const duk_pool_state *row) {
	unsigned int sealed = 0;

	for (duk_pool_free *block = row->first; block != NULL; block = duk__pool_next(block)) {
		if (!duk__is_untouched((char *) block, row->size)) {
			return duk_alloc_pool_cause_text(DUK_POOL_WRITE_AFTER_FREE);
		}
	}
	for (const char *block = duk__pool_row_start(row); block < row->alloc_end; block += row->size) {
		sealed += (unsigned int) duk__is_sealed(block, row->size);
	}
	return sealed == row->used_count ? NULL : duk_alloc_pool_cause_text(DUK_POOL_OVERRUN);
}

/*
 *  The arena
 */

/* Whether the first `wanted` granules of a free block or the top, and room for a head after them, are poison.
 */
static int duk__is_still_free(duk__arena *arena, duk__granules place, duk__granules length,
                              duk__granules wanted) {
	const char *start = duk__address(arena, place);
	size_t bytes = length * DUK__GRANULE - (place == duk__top(arena) ? 0 : 4);
	size_t reach = wanted * DUK__GRANULE + DUK__FREE_HEAD_BYTES;

	return duk__is_poison(start + (place == duk__top(arena) ? 0 : DUK__FREE_HEAD_BYTES),
	                      start + (reach < bytes ? reach : bytes));
}

static int duk__damaged(duk_pool_global *global, duk__granules place) {
	return duk__fault(global, DUK_POOL_WRITE_AFTER_FREE, duk__address(duk__pool_arena(global), place));
}

/* A block can join any list, which writes to the blocks at both its ends.  By address a call also
 * searches each list, from which a realloc may first have taken three blocks.
 */
#define DUK__REACHED_IN_A_LIST (DUK__BY_ADDRESS ? DUK__PROBES + 3 : 1)

static int duk__may_enlist(duk_pool_global *global) {
	duk__arena *arena = duk__pool_arena(global);

	for (size_t list = DUK__MIN_LENGTH; list < duk__list_count(arena); list++) {
		duk__granules place = duk__head(arena, list);
		for (int left = DUK__REACHED_IN_A_LIST; place != 0 && left > 0; left--) {
			if (duk__sound_free_length(arena, place) == 0) {
				return duk__damaged(global, place);
			}
			place = duk__get(arena, place, DUK__NEXT);
		}
	}
	return 1;
}

/* The lists must be sound as far as the search goes. */
static int duk__may_cut_by_address(duk_pool_global *global, duk__granules wanted) {
	duk__arena *arena = duk__pool_arena(global);
	duk__gap gap = duk__is_large(wanted) ? duk__best_gap(arena, wanted) : duk__lowest_gap(arena, wanted);

	if (gap.place == 0) {
		gap.place = duk__top(arena);
		gap.length = duk__end(arena) - gap.place;
	}
	/* A large block may come from either end. */
	return duk__is_still_free(arena, gap.place, gap.length, duk__is_large(wanted) ? gap.length : wanted) ||
	       duk__damaged(global, gap.place);
}

/* Follows the arena's own search to the block that it will cut. */
static int duk__may_cut(duk_pool_global *global, size_t capacity) {
	duk__arena *arena = duk__pool_arena(global);

	if (!duk__in_range(arena, capacity)) {
		return 1;
	}
	if (!duk__may_enlist(global)) {
		return 0;
	}
	duk__granules wanted = duk__length_for(capacity);
	if (DUK__BY_ADDRESS) {
		return duk__may_cut_by_address(global, wanted);
	}
	size_t list = duk__list_for(wanted);
	duk__granules place = duk__head(arena, list);
	duk__granules length = 0;

	for (int probes = DUK__PROBES; place != 0 && probes > 0; probes--) {
		length = duk__sound_free_length(arena, place);
		if (length == 0) {
			return duk__damaged(global, place);
		}
		if (length >= wanted) {
			break;
		}
		place = duk__get(arena, place, DUK__NEXT);
	}
	if (length < wanted) {
		list = duk__next_list(arena, list, 1);
		place = list == 0 ? duk__top(arena) : duk__head(arena, list);
		length = duk__sound_length(arena, place);
	}
	return duk__is_still_free(arena, place, length, wanted) || duk__damaged(global, place);
}

static duk_pool_cause duk__name_bad_free(duk__arena *arena, const char *ptr) {
	duk__granules place = duk__first_place(arena);
	duk__granules length;

	while ((length = duk__sound_length(arena, place)) != 0 && duk__address(arena, place + length) <= ptr) {
		place += length;
	}
	if (length == 0) {
		return DUK_POOL_WRITE_AFTER_FREE;
	}
	if (!duk__is_marked(arena, place)) {
		return DUK_POOL_DOUBLE_FREE;
	}
	return duk__address(arena, place) == ptr ? DUK_POOL_OVERRUN : DUK_POOL_INTERIOR_POINTER;
}

static int duk__may_merge(duk_pool_global *global, char *ptr) {
	duk__arena *arena = duk__pool_arena(global);
	uintptr_t offset = (uintptr_t) ptr - (uintptr_t) duk__address(arena, duk__first_place(arena));

	if (offset >= duk__pool_arena_length(global) * DUK__GRANULE) {
		return duk__fault(global, DUK_POOL_FOREIGN_POINTER, ptr);
	}
	duk__granules place = duk__place(arena, ptr);
	duk__granules length = duk__address(arena, place) == ptr ? duk__sound_live_length(arena, place) : 0;
	if (length == 0 || !duk__is_sealed(ptr, length * DUK__GRANULE)) {
		return duk__fault(global, duk__name_bad_free(arena, ptr), ptr);
	}
	duk__granules before = duk__free_length_before(arena, place);
	if (!duk__is_marked(arena, place - 1) &&
	    (before == 0 || duk__sound_free_length(arena, place - before) != before)) {
		return duk__damaged(global, place - 1);
	}
	if (place + length < duk__top(arena) && duk__sound_length(arena, place + length) == 0) {
		return duk__damaged(global, place + length);
	}
	return duk__may_enlist(global);
}

static const char *duk__audit_arena(duk__arena *arena) {
	duk__granules length;

	for (duk__granules place = duk__first_place(arena); place < duk__end(arena); place += length) {
		length = duk__sound_length(arena, place);
		if (!duk__is_marked(arena, place)) {
			if (!duk__is_still_free(arena, place, length, length)) {
				return duk_alloc_pool_cause_text(DUK_POOL_WRITE_AFTER_FREE);
			}
		} else if (!duk__is_sealed(duk__address(arena, place), length * DUK__GRANULE)) {
			return duk_alloc_pool_cause_text(DUK_POOL_OVERRUN);
		}
	}
	return NULL;
}

/*
 *  What the core calls
 */

void duk__checked_init(duk_pool_global *global) {
	for (const duk_pool_state *row = global->states; row < global->states + global->num_pools; row++) {
		for (duk_pool_free *block = row->first; block != NULL; block = duk__pool_next(block)) {
			duk__poison_pool_block((char *) block, row->size, duk__pool_next(block));
		}
	}
	if (global->duk__has_arena) {
		duk__arena *arena = duk__pool_arena(global);
		duk__poison(duk__address(arena, duk__first_place(arena)),
		            duk__pool_arena_length(global) * DUK__GRANULE);
	}
}

int duk__checked_may_take(duk_pool_global *global, size_t capacity) {
	int is_own = 1;

	if (capacity == 0) {
		return 1;
	}
	for (const duk_pool_state *row = global->states; row < global->states + global->num_pools; row++) {
		if (row->size < capacity) {
			continue;
		}
		if (row->first != NULL) {
			if (!duk__may_pop(global, row)) {
				return 0;
			}
			if (is_own) {
				return 1;
			}
			break;
		}
		is_own = 0;
	}
	if (global->duk__has_arena) {
		return duk__may_cut(global, capacity);
	}
	return 1;
}

int duk__checked_may_free(duk_pool_global *global, void *ptr) {
	if (ptr == NULL) {
		return 1;
	}
	if (duk__pool_in_pools(global, ptr)) {
		return duk__may_push(global, (char *) ptr);
	}
	if (global->duk__has_arena) {
		return duk__may_merge(global, (char *) ptr);
	}
	return duk__fault(global, DUK_POOL_FOREIGN_POINTER, ptr);
}

void duk__checked_poison(duk_pool_global *global, char *block, size_t capacity) {
	if (duk__pool_in_pools(global, block)) {
		duk__poison_pool_block(block, capacity, duk__row_holding(global, block)->first);
	} else if (block != NULL) {
		duk__poison(block, capacity);
	}
}

const char *duk__checked_audit(const duk_pool_global *global) {
	const char *error = NULL;

	for (int i = 0; i < global->num_pools - global->duk__has_arena && error == NULL; i++) {
		error = duk__audit_pool(&global->states[i]);
	}
	if (error == NULL && global->duk__has_arena) {
		error = duk__audit_arena(duk__pool_arena(global));
	}
	return error;
}

#endif /* DUK_ALLOC_POOL_CHECKED */
