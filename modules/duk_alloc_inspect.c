/* Each step of the check proves the bounds that the next one reads within. */
#include "duk_alloc_inspect.h"

#include "duk_alloc_arena_verify.h"
#include "duk_alloc_checked.h"
#include "duk_alloc_pool_layout.h"

enum { DUK__BLOCKS_PER_PASS = 1024 };

static int duk__pool_rows(const duk_pool_global *global) {
	return global->num_pools - (global->states[global->num_pools - 1].size == DUK_POOL_ARENA);
}

static int duk__rows_tile_region(const duk_pool_global *global) {
	int pools = duk__pool_rows(global);
	uintptr_t end = (uintptr_t) global->duk__start;
	unsigned int largest = 0;
	unsigned int largest_searched = 0; /* beside an arena, that leaves out the empty rows at the end */

	for (int i = 0; i < pools; i++) {
		const duk_pool_state *row = &global->states[i];
		largest = row->size > largest ? row->size : largest;
		if (row->size < DUK__POOL_LINK_BYTES || row->duk__largest_so_far != largest ||
		    (uintptr_t) row->alloc_end - end != (uint64_t) row->size * row->count) {
			return 0;
		}
		largest_searched = row->count != 0 || pools == global->num_pools ? largest : largest_searched;
		end = (uintptr_t) row->alloc_end;
	}
	if (pools < global->num_pools) {
		end += end % DUK_POOL_ALIGNMENT;
		if ((uintptr_t) global->states[pools].alloc_end - end != global->states[pools].count) {
			return 0;
		}
	}
	return end - (uintptr_t) global->duk__start == global->duk__pool_bytes &&
	       global->duk__largest_size == largest_searched &&
	       global->duk__has_arena == (pools < global->num_pools);
}

/* The first row that holds `size` bytes, or for size 0 that ends after `offset`, as far as a byte can name
 * it. */
static int duk__map_entry(const duk_pool_global *global, uint32_t size, uint32_t offset) {
	for (int i = 0; i < global->num_pools && i < UINT8_MAX; i++) {
		const duk_pool_state *row = &global->states[i];
		if (row->size >= size && (size != 0 || (size_t) (row->alloc_end - global->duk__start) > offset)) {
			return i;
		}
	}
	return UINT8_MAX;
}

static int duk__size_map_is_sound(const duk_pool_global *global) {
	size_t mapped_size = 0;
	uint32_t size = 0;

	for (size_t i = 0; i < sizeof(global->duk__row_by_size); i++) {
		int row;
		size += i < DUK__POOL_MAPPED_SIZES ? 4 : size;
		row = i < DUK__POOL_MAPPED_SIZES + DUK__POOL_MAPPED_OCTAVES ? duk__map_entry(global, size, 0)
		                                                            : UINT8_MAX;
		mapped_size +=
			i < DUK__POOL_MAPPED_SIZES && row != UINT8_MAX && size <= global->duk__largest_size ? 4 : 0;
		if (global->duk__row_by_size[i] != row) {
			return 0;
		}
	}
	return global->duk__mapped_size == mapped_size;
}

static int duk__page_map_is_sound(const duk_pool_global *global) {
	unsigned int shift = 0;

	while (global->duk__pool_bytes > (uint64_t) DUK__POOL_MAPPED_PAGES << shift) {
		shift++;
	}
	for (uint32_t page = 0; page <= DUK__POOL_MAPPED_PAGES; page++) {
		if (global->duk__row_by_page[page] != duk__map_entry(global, 0, page << shift)) {
			return 0;
		}
	}
	return global->duk__page_shift == shift;
}

static const char *duk__check_pool(const duk_pool_state *row) {
	unsigned int free_count = 0;

	for (duk_pool_free *block = row->first; block != NULL; block = duk__pool_next(block)) {
		if (!duk__pool_row_has(row, block)) {
			return "a pool's free list leaves its blocks";
		}
		if (free_count++ == row->count) {
			return "a pool's free list loops";
		}
	}
#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
	if (free_count + row->used_count != row->count) {
		return "a pool's free list disagrees with its count";
	}
#endif
	return NULL;
}

static void duk__walk_pool(const duk_pool_state *row, int index, duk_pool_visitor visit, void *context) {
	char *start = duk__pool_row_start(row);

	for (size_t first = 0; first < row->count; first += DUK__BLOCKS_PER_PASS) {
		uint32_t is_free[DUK__BLOCKS_PER_PASS / 32] = {0};
		for (duk_pool_free *block = row->first; block != NULL; block = duk__pool_next(block)) {
			size_t i = (size_t) ((char *) block - start) / row->size - first;
			if (i < DUK__BLOCKS_PER_PASS) {
				is_free[i / 32] |= (uint32_t) 1 << i % 32;
			}
		}
		for (size_t i = 0; i < DUK__BLOCKS_PER_PASS && first + i < row->count; i++) {
			duk_pool_block block = {start + (first + i) * row->size, row->size, index,
			                        (int) (is_free[i / 32] >> i % 32 & 1)};
			visit(context, &block);
		}
	}
}

/* The blocks that belong on lists and those found there must have the same tally. */
typedef struct {
	size_t count;
	uint32_t digest;
} duk__tally;

static void duk__add_to_tally(duk__tally *tally, duk__granules place) {
	uint32_t mixed = (uint32_t) place * 0x9e3779b1u;
	tally->count++;
	tally->digest += mixed ^ mixed >> 15;
}

static int duk__has_stray_marks(duk__arena *arena, duk__granules place, duk__granules length) {
	int is_live = place != duk__top(arena) && duk__is_marked(arena, place);
	duk__granules length_word = is_live && duk__needs_escape(place, length)
	                                ? duk__second_word(place) * DUK__MARKS_A_BYTE
	                                : duk__end(arena);

	/* A live block's first marks were read to find its length, and so was its last. */
	for (duk__granules at = is_live ? place + DUK__ESCAPE : place; at < place + length - (is_live != 0);
	     at++) {
		if (duk__is_marked(arena, at) && at - length_word >= DUK__MARKS_A_WORD) {
			return 1;
		}
	}
	return 0;
}

/* The control is marked like the end of a live block. */
static int duk__control_is_marked(duk__arena *arena) {
	duk__granules last = duk__first_place(arena) - 1;

	for (duk__granules place = 0; place <= last; place++) {
		if (duk__is_marked(arena, place) != (place == last)) {
			return 0;
		}
	}
	return 1;
}

static const char *duk__check_lists(duk__arena *arena, const duk__tally *free_blocks) {
	duk__tally listed = {0, 0};

	for (size_t list = 0; list < 2 * DUK__LISTS_A_WORD; list++) {
		int exists = list >= DUK__MIN_LENGTH && list < duk__list_count(arena);
		duk__granules head = exists ? duk__head(arena, list) : 0;
		if ((head != 0) !=
		    (arena->nonempty[list / DUK__LISTS_A_WORD].value >> list % DUK__LISTS_A_WORD & 1)) {
			return "the arena's list bits disagree with its lists";
		}
		for (duk__granules place = head; place != 0;) {
			/* Sound links are mutual, so the list leads back to its head. */
			if (duk__list_for(duk__sound_free_length(arena, place)) != list) {
				return "an arena list holds a block that is not its own";
			}
			duk__add_to_tally(&listed, place);
			place = duk__get(arena, place, DUK__NEXT);
			place = place == head ? 0 : place;
		}
	}
	return listed.count == free_blocks->count && listed.digest == free_blocks->digest
	           ? NULL
	           : "the arena's lists disagree with its free blocks";
}

/* Whether its lists end, stay below its last place unless it drains, and have as many blocks as it says. */
static int duk__cache_is_sound(duk__arena *arena) {
	const duk__cache *cache = duk__cache_of(arena);
	size_t count = 0;

	for (duk__granules length = 1; length <= DUK__CACHED_LENGTH; length++) {
		for (duk__granules at = cache->first[length - 1]; at != 0; at = duk__get(arena, at, DUK__NEXT)) {
			int is_too_high = at > cache->last_place && !duk__is_draining(arena);
			if (!duk__is_below_top(arena, at) || is_too_high || count++ == DUK__CACHED_BLOCKS) {
				return 0;
			}
		}
	}
	return count == cache->count;
}

static const char *duk__check_arena(duk__arena *arena, size_t bytes) {
	duk__tally free_blocks = {0, 0};
	size_t cached_count = 0;
	duk__granules length;

	if (!duk__frame_is_sound(arena, bytes) || !duk__control_is_marked(arena)) {
		return "the arena's control is damaged";
	}
	if (DUK__CACHE && !duk__cache_is_sound(arena)) {
		return "the arena's cache is damaged";
	}
	for (duk__granules place = duk__first_place(arena); place < duk__end(arena); place += length) {
		length = duk__sound_length(arena, place);
		if (length == 0 || duk__has_stray_marks(arena, place, length)) {
			return "an arena block's marks, length or links are damaged";
		}
		if (place != duk__top(arena) && length >= DUK__MIN_LENGTH && !duk__is_marked(arena, place)) {
			duk__add_to_tally(&free_blocks, place);
		}
		cached_count += duk__is_marked(arena, place) && duk__is_cached(arena, place, length);
	}
	if (DUK__CACHE && cached_count != duk__cache_of(arena)->count) {
		return "the arena's cache holds a block that is not its own";
	}
	return duk__check_lists(arena, &free_blocks);
}

static void duk__walk_arena(duk__arena *arena, int row, duk_pool_visitor visit, void *context) {
	duk__granules length;

	for (duk__granules place = duk__first_place(arena); place < duk__end(arena); place += length) {
		length = duk__sound_length(arena, place);
		duk_pool_block block = {duk__address(arena, place), length * DUK__GRANULE, row,
		                        !duk__is_marked(arena, place) || duk__is_cached(arena, place, length)};
		visit(context, &block);
	}
}

static const char *duk__check_structure(const duk_pool_global *global) {
	int pools = duk__pool_rows(global);
	const char *error = NULL;

	if (!duk__rows_tile_region(global)) {
		return "the rows do not tile the region";
	}
	if (!duk__size_map_is_sound(global) || !duk__page_map_is_sound(global)) {
		return "a lookup map is damaged";
	}
	for (int i = 0; i < pools && error == NULL; i++) {
		error = duk__check_pool(&global->states[i]);
	}
	if (error == NULL && global->duk__has_arena) {
		error = duk__check_arena(duk__pool_arena(global), global->states[pools].count);
	}
	return error;
}

const char *duk_alloc_pool_walk(void *udata, duk_pool_visitor visit, void *context) {
	const duk_pool_global *global = (const duk_pool_global *) udata;
	const char *error = duk__check_structure(global);

	if (error != NULL) {
		return error;
	}
	for (int i = 0; i < duk__pool_rows(global); i++) {
		duk__walk_pool(&global->states[i], i, visit, context);
	}
	if (global->duk__has_arena) {
		duk__walk_arena(duk__pool_arena(global), global->num_pools - 1, visit, context);
	}
	return NULL;
}

const char *duk_alloc_pool_check(void *udata) {
	const char *error = duk__check_structure((const duk_pool_global *) udata);

#if defined(DUK_ALLOC_POOL_CHECKED)
	if (error == NULL) {
		error = duk__checked_audit((const duk_pool_global *) udata);
	}
#endif
	return error;
}
