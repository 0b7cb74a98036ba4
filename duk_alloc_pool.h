/* A pool allocator for Duktape: one region, one table, three hooks.
 *
 * No call blocks, locks or takes time that grows with the number of blocks,
 * unless its contract says so.  Compile every file that includes this header
 * with the same DUK_ALLOC_POOL_* switches; docs/c-interface.rst lists them.
 */

/* Before the guard, because duk_config.h includes this file in turn for pointer compression. */
#if !defined(DUK_ALLOC_POOL_STANDALONE)
#include "duktape.h"
#endif

#if !defined(DUK_ALLOC_POOL_H_INCLUDED)
#define DUK_ALLOC_POOL_H_INCLUDED

#include <stddef.h>
#include <stdint.h>

#if !defined(DUK_CONFIG_H_INCLUDED)
typedef size_t duk_size_t;
typedef uint16_t duk_uint16_t;
#endif

#if defined(DUK_ALLOC_POOL_CHECKED) && !defined(DUK_ALLOC_POOL_DIAGNOSTICS)
#define DUK_ALLOC_POOL_DIAGNOSTICS
#endif
#if defined(DUK_ALLOC_POOL_CHECKED) && !defined(DUK_ALLOC_POOL_TRACK_WASTE)
#define DUK_ALLOC_POOL_TRACK_WASTE
#endif
#if defined(DUK_ALLOC_POOL_DIAGNOSTICS) && !defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
#define DUK_ALLOC_POOL_TRACK_HIGHWATER
#endif

/* The alignment of the region and of every block of the arena. */
#if defined(DUK_ALLOC_POOL_ALIGN)
#if DUK_ALLOC_POOL_ALIGN != 4 && DUK_ALLOC_POOL_ALIGN != 8
#error "DUK_ALLOC_POOL_ALIGN must be 4 or 8"
#endif
#define DUK_POOL_ALIGNMENT DUK_ALLOC_POOL_ALIGN
#elif !defined(DUK_ALLOC_POOL_STANDALONE) && DUK_USE_ALIGN_BY <= 4
#define DUK_POOL_ALIGNMENT 4
#else
#define DUK_POOL_ALIGNMENT 8
#endif

/* The bytes that a checked build adds to every block. */
#if defined(DUK_ALLOC_POOL_CHECKED)
#define DUK__POOL_GUARD_BYTES 8u
#else
#define DUK__POOL_GUARD_BYTES 0u
#endif

#if defined(__GNUC__)
#define DUK__POOL_OVERLAY __attribute__((packed, aligned(4), may_alias))
#else
#define DUK__POOL_OVERLAY
#endif

/* <string.h> is not among the freestanding headers. */
#if defined(__GNUC__)
#define duk__pool_memmove __builtin_memmove
#define duk__pool_memset __builtin_memset
#else
#include <string.h>
#define duk__pool_memmove memmove
#define duk__pool_memset memset
#endif

#if defined(__cplusplus)
extern "C" {
#endif

/* The size that makes a table's last row the variable-size arena. */
#define DUK_POOL_ARENA 0u

/* A table row.  It gets floor((a*t + b) / size) blocks, for the largest t at
 * which the whole table fits the region.
 */
typedef struct {
	unsigned int size;
	unsigned int a;
	unsigned int b;
} duk_pool_config;

/* The start of a free pool block, which may be only 4-aligned. */
typedef struct DUK__POOL_OVERLAY duk_pool_free {
	struct duk_pool_free *next;
} duk_pool_free;

/* One row at run time.  Callers supply the storage and only read it. */
typedef struct {
	duk_pool_free *first;
	char *alloc_end;
	unsigned int size;  /* 0 for the arena */
	unsigned int count; /* blocks; for the arena, its bytes */
	uintptr_t duk__largest_so_far;
#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
	unsigned int used_count;
	unsigned int hwm_used_count;
	unsigned int used_bytes;
#endif
#if defined(DUK_ALLOC_POOL_TRACK_WASTE)
	unsigned int waste_bytes;
#endif
} duk_pool_state;

enum { DUK__POOL_MAPPED_SIZES = 32, DUK__POOL_MAPPED_OCTAVES = 8, DUK__POOL_MAPPED_PAGES = 32 };

struct duk_pool_problem;

/* One allocator; a udata points to it.  Members named duk__ are private. */
typedef struct duk_pool_global {
	duk_pool_state *states;
	char *duk__start;
	size_t duk__pool_bytes; /* the arena follows */
	size_t duk__mapped_size;
	int num_pools;
	unsigned int duk__largest_size;
	unsigned char duk__row_by_size[DUK__POOL_MAPPED_SIZES + DUK__POOL_MAPPED_OCTAVES + 1];
	unsigned char duk__row_by_page[DUK__POOL_MAPPED_PAGES + 1];
	unsigned char duk__page_shift;
	unsigned char duk__has_arena;
#if defined(DUK_USE_HEAPPTR16) && defined(DUK_USE_ROM_OBJECTS)
	size_t duk__unreachable_bytes;
#endif
#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
	size_t used_bytes;
	size_t waste_bytes;
	size_t hwm_used_bytes;
	size_t hwm_waste_bytes;
#endif
#if defined(DUK_ALLOC_POOL_DIAGNOSTICS)
	unsigned long borrow_count; /* requests served by a larger pool than their own */
	unsigned long failure_count;
	unsigned long fault_count;
	/* Yours to set after init.  See modules/duk_alloc_diagnostics.h. */
	void (*on_problem)(struct duk_pool_global *global, const struct duk_pool_problem *problem);
	void *user;
#endif
} duk_pool_global;

/* Bytes are those of whole blocks.  Waste is the whole 4-byte words of live
 * blocks that nobody asked for.  Figures that are not tracked are 0.
 */
typedef struct {
	size_t used_count;
	size_t used_bytes;
	size_t free_count;
	size_t free_bytes;
	size_t waste_bytes;
	size_t hwm_used_count;
} duk_pool_stats;

typedef struct {
	size_t used_bytes;
	size_t free_bytes;
	size_t waste_bytes;
	size_t hwm_used_bytes;
	size_t hwm_waste_bytes;
	size_t unreachable_bytes; /* the tail of the region that ROM pointer compression leaves unused */
} duk_pool_global_stats;

/* Divides a region among `num_pools` rows and returns the udata for the hooks.
 * `region`, `states` (one a row) and `global` may hold anything and must
 * outlive the allocator; `configs` need not.  A misaligned region is aligned up.
 * Returns NULL, having written nothing, if duk_alloc_pool_init_error() has an
 * objection or `states` or `global` is NULL.  Time: linear in the region.
 */
void *duk_alloc_pool_init(char *region, size_t size, const duk_pool_config *configs, duk_pool_state *states,
                          int num_pools, duk_pool_global *global);

/* In the order of the reasons below. */
typedef enum {
	DUK__POOL_ACCEPTED,
	DUK__POOL_NO_ROWS,
	DUK__POOL_NO_REGION,
	DUK__POOL_BAD_BLOCK_SIZE,
	DUK__POOL_REGION_TOO_SMALL,
	DUK__POOL_REGION_TOO_LARGE,
	DUK__POOL_BAD_ARENA_ROW,
	DUK__POOL_ARENA_TOO_SMALL,
	DUK__POOL_WRONG_REGION
} duk__pool_verdict;

duk__pool_verdict duk__pool_judge(const char *region, size_t size, const duk_pool_config *configs,
                                  int num_pools);

/* Why duk_alloc_pool_init() refuses these arguments, or NULL if it takes them.
 * Inline, so that only firmware that asks carries the words.
 */
static inline const char *duk_alloc_pool_init_error(const char *region, size_t size,
                                                    const duk_pool_config *configs, int num_pools) {
	static const char *const reasons[] = {
		NULL,
		"no rows",
		"no region",
		"bad block size",
		"base need larger than the region",
#if defined(DUK_USE_HEAPPTR16)
		"region too large for 16 bits",
#else
		"region over 1 GiB",
#endif
#if defined(DUK_ALLOC_POOL_ARENA)
		"arena not the last row",
#else
		"arena not compiled in",
#endif
		"arena too small",
#if defined(DUK_ALLOC_POOL_PTRCOMP_REGION)
		"region is not DUK_ALLOC_POOL_PTRCOMP_REGION, or misaligned",
#endif
	};
	return reasons[duk__pool_judge(region, size, configs, num_pools)];
}

#if defined(DUK_ALLOC_POOL_ARENA)
/* Makes one arena of a buffer, which also holds all state, and returns its udata.
 * Returns NULL if the buffer is NULL, too small (1 KiB is always enough) or
 * too large (1 GiB; with pointer compression, 256 KiB).
 */
void *duk_alloc_pool_init_buffer(void *buffer, size_t size);
#endif

/* Serves a request from its own pool, else the arena, else a larger pool.
 * Returns NULL for size 0 and when nothing has room.
 */
void *duk_alloc_pool(void *udata, duk_size_t size);

/* Allocates if `ptr` is NULL and frees if `size` is 0.  A shrink never fails.
 * A failed growth returns NULL and leaves the block as it was.
 */
void *duk_realloc_pool(void *udata, void *ptr, duk_size_t size);

/* Does nothing for NULL. */
void duk_free_pool(void *udata, void *ptr);

/* Allocates count * size zero bytes.  Returns NULL if the product overflows. */
static inline void *duk_alloc_pool_zeroed(void *udata, size_t count, size_t size) {
	void *block = size != 0 && count <= SIZE_MAX / size ? duk_alloc_pool(udata, count * size) : NULL;

	return block == NULL ? NULL : duk__pool_memset(block, 0, count * size);
}

/* How many bytes of a live block may be used: at least what was asked.  0 for NULL. */
size_t duk_alloc_pool_usable_size(void *udata, void *ptr);

/* The largest request that would succeed now.  Time: linear in the rows. */
size_t duk_alloc_pool_largest_free(void *udata);

/* Time: linear in the blocks. */
void duk_alloc_pool_get_pool_stats(duk_pool_state *state, duk_pool_stats *stats);
void duk_alloc_pool_get_global_stats(duk_pool_global *global, duk_pool_global_stats *stats);

#if defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
/* Lowers every high-water mark to the present use. */
void duk_alloc_pool_reset_peak(void *udata);
#endif

/* Ends an allocator, so that its region can be put to other use without
 * reports from AddressSanitizer or Valgrind.  Without those it does nothing.
 */
void duk_alloc_pool_release(void *udata);

/*
 *  Pointer compression.  duk_alloc_pool_init() makes its region the program's
 *  one compressed heap; give any other region to duk_alloc_pool_init_uncompressed().
 */

#if !defined(DUK_USE_HEAPPTR16)
#define duk_alloc_pool_init_uncompressed duk_alloc_pool_init
#else
void *duk_alloc_pool_init_uncompressed(char *region, size_t size, const duk_pool_config *configs,
                                       duk_pool_state *states, int num_pools, duk_pool_global *global);

/* The aligned region minus 4, so that no block encodes as 0. */
extern uint8_t *duk_alloc_pool_ptrcomp_base;

#if defined(DUK_ALLOC_POOL_PTRCOMP_REGION)
extern char DUK_ALLOC_POOL_PTRCOMP_REGION[];
#define DUK__POOL_BASE ((uintptr_t) DUK_ALLOC_POOL_PTRCOMP_REGION - 4u)
#else
#define DUK__POOL_BASE ((uintptr_t) duk_alloc_pool_ptrcomp_base)
#endif

#if defined(DUK_USE_ROM_OBJECTS)
#if defined(DUK_USE_ROM_PTRCOMP_FIRST)
#define DUK__POOL_ROM_FIRST (DUK_USE_ROM_PTRCOMP_FIRST + 0u) /* no cast: generated headers test it in #if */
#else
#define DUK__POOL_ROM_FIRST 0xf800u
#endif

extern const void *const duk_rom_compressed_pointers[];
/* The lowest and the highest of those pointers. */
extern const void *duk_alloc_pool_romptr_low;
extern const void *duk_alloc_pool_romptr_high;
extern size_t duk__pool_heap_span;
enum { DUK__POOL_ROM_STATIC_BYTES = 64 + 3 * sizeof(void *) }; /* those three, and a cache */

/* Encodes a pointer of duk_rom_compressed_pointers[]; gives 0 for any other. */
duk_uint16_t duk_alloc_pool_enc16_rom(void *ptr);
#endif

/* Takes NULL, a 4-aligned address in the compressed heap, or a ROM pointer. */
static inline duk_uint16_t duk_alloc_pool_enc16(void *ptr) {
	uintptr_t offset = (uintptr_t) ptr - DUK__POOL_BASE;

	if (ptr == NULL) {
		return 0;
	}
#if defined(DUK_USE_ROM_OBJECTS)
	if (offset > duk__pool_heap_span) {
		return duk_alloc_pool_enc16_rom(ptr);
	}
#endif
	return (duk_uint16_t) (offset >> 2);
}

static inline void *duk_alloc_pool_dec16(duk_uint16_t value) {
	if (value == 0) {
		return NULL;
	}
#if defined(DUK_USE_ROM_OBJECTS)
	if (value >= DUK__POOL_ROM_FIRST) {
		return (void *) (uintptr_t) duk_rom_compressed_pointers[value - DUK__POOL_ROM_FIRST];
	}
#endif
	return (void *) (DUK__POOL_BASE + ((uintptr_t) value << 2));
}
#endif /* DUK_USE_HEAPPTR16 */

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_POOL_H_INCLUDED */

/*
 *  What duk_alloc_pool.c shares with modules/.  It stands here so that the
 *  core remains two files.  None of it is public.
 */

#if defined(DUK__POOL_INTERNAL) && !defined(DUK__POOL_INTERNAL_INCLUDED)
#define DUK__POOL_INTERNAL_INCLUDED

/* Short cuts that change no result, left out where size matters more. */
#if defined(__OPTIMIZE_SIZE__)
#define DUK__POOL_FAST 0
#else
#define DUK__POOL_FAST 1
#endif

/* Keeps rare paths from costing the common ones registers, and at -Os keeps one copy of what is shared. */
#if defined(__GNUC__) && defined(__OPTIMIZE__) && DUK__POOL_FAST
#define DUK__POOL_SHARED DUK__POOL_HOT
#define DUK__POOL_HOT static inline __attribute__((always_inline))
#define DUK__POOL_COLD static __attribute__((noinline))
#define DUK__POOL_LIKELY(condition) __builtin_expect(condition, 1)
#else
#if defined(__GNUC__)
#define DUK__POOL_SHARED static __attribute__((noinline))
#else
#define DUK__POOL_SHARED static
#endif
#define DUK__POOL_HOT static inline
#define DUK__POOL_COLD static
#define DUK__POOL_LIKELY(condition) (condition)
#endif

#if defined(DUK_ALLOC_POOL_DEBUG)
#include <assert.h>
#define DUK__POOL_ASSERT(fact) assert(fact)
#else
#define DUK__POOL_ASSERT(fact) ((void) 0)
#endif

#if defined(__has_feature)
#define DUK__POOL_HAS_FEATURE(name) __has_feature(name)
#else
#define DUK__POOL_HAS_FEATURE(name) 0
#endif

/* Memory checkers see free blocks as off limits.  The allocator reaches them
 * only through functions marked DUK__POOL_UNSEEN that wrap the access in
 * DUK__POOL_QUIETLY.
 */
#if (defined(__SANITIZE_ADDRESS__) || DUK__POOL_HAS_FEATURE(address_sanitizer)) &&                           \
	!defined(DUK_ALLOC_POOL_NO_ASAN)
#include <sanitizer/asan_interface.h>
#define DUK__POOL_ASAN
#define DUK__POOL_UNSEEN static inline __attribute__((no_sanitize_address))
#else
#define DUK__POOL_UNSEEN static inline
#endif

#if defined(DUK__POOL_ASAN) || defined(DUK_ALLOC_POOL_VALGRIND)
#define DUK__POOL_WATCHED
#endif

#if defined(DUK_ALLOC_POOL_VALGRIND)
#include <valgrind/memcheck.h>
#define DUK__POOL_QUIETLY(access, value)                                                                     \
	VALGRIND_DISABLE_ERROR_REPORTING;                                                                        \
	access;                                                                                                  \
	VALGRIND_ENABLE_ERROR_REPORTING;                                                                         \
	(void) VALGRIND_MAKE_MEM_DEFINED(&(value), sizeof(value))
#else
#define DUK__POOL_QUIETLY(access, value) access
#endif

#if defined(__cplusplus)
extern "C" {
#endif

typedef struct DUK__POOL_OVERLAY {
	uint32_t value;
} duk__pool_word;

DUK__POOL_UNSEEN uint32_t duk__pool_load(const void *address) {
	uint32_t value;
	DUK__POOL_QUIETLY(value = ((const duk__pool_word *) address)->value, value);
	return value;
}

DUK__POOL_UNSEEN void duk__pool_store(void *address, uint32_t value) {
	DUK__POOL_QUIETLY(((duk__pool_word *) address)->value = value, value);
}

#if defined(DUK__POOL_SHORT_LINKS)
/* The simulator's links are relative, so that a 64-bit host can replay the
 * 4-byte blocks of a 32-bit target.
 */
#define DUK__POOL_LINK_BYTES 4u

static inline duk_pool_free *duk__pool_next(duk_pool_free *block) {
	int32_t distance = (int32_t) duk__pool_load(block);
	return distance == 0 ? NULL : (duk_pool_free *) ((char *) block + distance);
}

static inline void duk__pool_set_next(duk_pool_free *block, duk_pool_free *next) {
	duk__pool_store(block, next == NULL ? 0u : (uint32_t) ((char *) next - (char *) block));
}
#else
#define DUK__POOL_LINK_BYTES sizeof(duk_pool_free)

DUK__POOL_UNSEEN duk_pool_free *duk__pool_next(duk_pool_free *block) {
	duk_pool_free copy;
	DUK__POOL_QUIETLY(copy.next = block->next, copy);
	return copy.next;
}

DUK__POOL_UNSEEN void duk__pool_set_next(duk_pool_free *block, duk_pool_free *next) {
	DUK__POOL_QUIETLY(block->next = next, block);
}
#endif

/* Copies whole words to a lower or a separate place. */
static inline void duk__pool_copy(void *to, const void *from, size_t bytes) {
#if defined(DUK__POOL_WATCHED)
	for (size_t i = 0; i < bytes; i += 4) {
		duk__pool_store((char *) to + i, duk__pool_load((const char *) from + i));
	}
#else
	duk__pool_memmove(to, from, bytes);
#endif
}

/* With waste tracking, a block with 4 or more bytes of slack keeps that number
 * in its last word, mixed with the word's address so that data is not taken for it.
 */
static inline uint32_t duk__pool_slack_key(const char *block_end) {
	return ((uint32_t) (uintptr_t) block_end * 0x9e3779b1u & 0x3fffffffu) | 0x80000000u;
}

static inline size_t duk__pool_slack(const char *block, size_t capacity) {
	uint32_t slack = duk__pool_load(block + capacity - 4) ^ duk__pool_slack_key(block + capacity);
	return slack >= 4 && slack < capacity ? slack : 0;
}

/* modules/duk_alloc_arena.c.  All but init take the arena's first byte. */
enum { DUK__ARENA_MIN_BYTES = 128 };
typedef struct duk__arena duk__arena;
void duk__arena_init(duk__arena *arena, size_t bytes);
void *duk__arena_alloc(duk__arena *arena, size_t size);
void *duk__arena_resize(duk__arena *arena, void *ptr, size_t size);
void duk__arena_free(duk__arena *arena, void *ptr);
size_t duk__arena_capacity(duk__arena *arena, const void *ptr);
size_t duk__arena_largest_free(duk__arena *arena);
void duk__arena_add_stats(duk__arena *arena, duk_pool_stats *stats);
#if defined(DUK__POOL_WATCHED) || defined(DUK_ALLOC_POOL_DIAGNOSTICS)
/* The part that holds blocks; returns its bytes. */
size_t duk__arena_span(duk__arena *arena, char **start);
#endif

static inline duk__arena *duk__pool_arena(const duk_pool_global *global) {
	return (duk__arena *) (void *) (global->duk__start + global->duk__pool_bytes);
}

/* False for NULL and for blocks of the arena. */
static inline int duk__pool_in_pools(const duk_pool_global *global, const void *ptr) {
	return (uintptr_t) ptr - (uintptr_t) global->duk__start < global->duk__pool_bytes;
}

static inline char *duk__pool_row_start(const duk_pool_state *row) {
	return row->alloc_end - (size_t) row->size * row->count;
}

/* Whether one of a pool's blocks starts at `ptr`. */
static inline int duk__pool_row_has(const duk_pool_state *row, const void *ptr) {
	uintptr_t offset = (uintptr_t) ptr - (uintptr_t) duk__pool_row_start(row);
	return offset % row->size == 0 && offset / row->size < row->count;
}

#if defined(__GNUC__)
#define duk__lowest_bit(bits) ((uint32_t) __builtin_ctzl(bits))
#define duk__highest_bit(bits) ((uint32_t) (sizeof(long) * 8 - 1) ^ (uint32_t) __builtin_clzl(bits))
#else
static inline uint32_t duk__highest_bit(uint32_t bits) {
	uint32_t index = 0;
	for (uint32_t step = 16; step != 0; step /= 2) {
		index += bits >> (index + step) != 0 ? step : 0;
	}
	return index;
}
#define duk__lowest_bit(bits) duk__highest_bit((bits) & (0u - (bits)))
#endif

/* Both maps name rows up to this one, which stands for all later ones too. */
enum { DUK__POOL_LAST_MAPPED_ROW = 255 };

/* The map by size has a row for each multiple of 4 up to 128, then for each power of two.
 * The map by address cuts the pools into pages, and has the row in which each starts.
 */
static inline void duk__pool_fill_maps(duk_pool_global *global) {
	unsigned char *by_size = global->duk__row_by_size;
	unsigned int shift = 0;
	size_t size = 4;
	size_t page = 0;

	while (global->duk__pool_bytes > (size_t) DUK__POOL_MAPPED_PAGES << shift) {
		shift++;
	}
	global->duk__page_shift = (unsigned char) shift;
	duk__pool_memset(by_size, DUK__POOL_LAST_MAPPED_ROW, sizeof(global->duk__row_by_size));
	duk__pool_memset(global->duk__row_by_page, DUK__POOL_LAST_MAPPED_ROW, sizeof(global->duk__row_by_page));
	for (int i = 0; i < global->num_pools && i < DUK__POOL_LAST_MAPPED_ROW; i++) {
		const duk_pool_state *row = &global->states[i];
		for (; size <= row->size && size <= (size_t) 128 << DUK__POOL_MAPPED_OCTAVES;
		     size += size < 128 ? 4 : size) {
			*by_size++ = (unsigned char) i;
			global->duk__mapped_size = size < 128 ? size : 128;
		}
		while (page <= DUK__POOL_MAPPED_PAGES &&
		       page << shift < (size_t) (row->alloc_end - global->duk__start)) {
			global->duk__row_by_page[page++] = (unsigned char) i;
		}
	}
}

/* modules/duk_alloc_diagnostics.c */
void duk__pool_report_failure(duk_pool_global *global, size_t size);

/* modules/duk_alloc_checked.c */
void duk__checked_init(duk_pool_global *global);
int duk__checked_may_take(duk_pool_global *global, size_t capacity);
int duk__checked_may_free(duk_pool_global *global, void *ptr);
void duk__checked_seal(char *block, size_t size, size_t capacity);
/* Call it just before the block is freed. */
void duk__checked_poison(duk_pool_global *global, char *block, size_t capacity);
const char *duk__checked_audit(const duk_pool_global *global);

#define DUK__POOL_POISON 0xdeadf4eeu

static inline void duk__pool_poison(char *start, size_t bytes) {
	for (size_t i = 0; i < bytes; i += 4) {
		duk__pool_store(start + i, DUK__POOL_POISON);
	}
}

#if defined(__cplusplus)
}
#endif

#endif /* DUK__POOL_INTERNAL */
