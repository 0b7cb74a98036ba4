/* duk-alloc-pool 1.1.0: a pool allocator for Duktape.  One region, one table, three hooks.
 * SPDX-License-Identifier: MIT
 *
 * No call blocks, locks or takes time that grows with the number of blocks,
 * unless its contract says so.  Compile every file that includes this header
 * with the same DUK_ALLOC_POOL_* switches; docs/allocator.rst lists them.
 *
 * Assertions are off.  DUK_ALLOC_POOL_DEBUG sends them to assert(), and defining
 * DUK_ALLOC_POOL_ASSERT(fact) sends them to a macro of your own.
 */

/* Before the guard, because duk_config.h includes this file in turn for pointer compression. */
#if !defined(DUK_ALLOC_POOL_STANDALONE)
#include "duktape.h"
#endif

/* A generated header of version 1.0.0 does not record its engine.  docs/engine.rst explains the choices. */
#if defined(DUK_POOL_ENGINE) && defined(DUK_POOL_CONFIG_H_INCLUDED) && !defined(DUK_POOL_TABLE_ENGINE)
#define DUK_POOL_TABLE_ENGINE 0
#if DUK_POOL_ENGINE > 2
#error "this pool table is from an earlier duk-pool: use the pool_config.h that build wrote with this engine"
#else
#pragma message("this pool table does not record its engine, and may be too small for this one: "            \
                "run duk-pool tune or fit again, or see 'Headers and their engines' in docs/engine.rst")
#endif
#endif

/* A generated header from before this switch cannot check it. */
#if defined(DUK_ALLOC_POOL_BOUNDED_CACHE) && defined(DUK_POOL_CONFIG_H_INCLUDED) &&                          \
	!defined(DUK_POOL_TABLE_FORMAT)
#error "this pool table was proved without DUK_ALLOC_POOL_BOUNDED_CACHE: leave it out"
#endif

#if !defined(DUK_ALLOC_POOL_H_INCLUDED)
#define DUK_ALLOC_POOL_H_INCLUDED

#include <stddef.h>
#include <stdint.h>

/* major * 10000 + minor * 100 + patch, as in DUK_VERSION. */
#define DUK_ALLOC_POOL_VERSION 10100L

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

#if defined(DUK_ALLOC_POOL_ARENA) && defined(DUK_USE_ALIGN_BY) && DUK_USE_ALIGN_BY > DUK_POOL_ALIGNMENT
#error "the arena would misalign Duktape's structs: drop DUK_ALLOC_POOL_ALIGN=4, and fit with --align 8"
#endif

#if defined(DUK_ALLOC_POOL_BY_ADDRESS) && !defined(DUK_ALLOC_POOL_ARENA)
#error "DUK_ALLOC_POOL_BY_ADDRESS is for the arena: drop it, or define DUK_ALLOC_POOL_ARENA"
#endif
#if defined(DUK_ALLOC_POOL_CACHE) && !defined(DUK_ALLOC_POOL_BY_ADDRESS)
#error "DUK_ALLOC_POOL_CACHE needs placement by address: drop it, or define DUK_ALLOC_POOL_BY_ADDRESS"
#endif
#if defined(DUK_ALLOC_POOL_BOUNDED_CACHE) && !defined(DUK_ALLOC_POOL_CACHE)
#error "DUK_ALLOC_POOL_BOUNDED_CACHE is for the cache: drop it, or define DUK_ALLOC_POOL_CACHE"
#endif
#if defined(DUK_ALLOC_POOL_COLLECT_EARLY) && defined(DUK_ALLOC_POOL_STANDALONE)
#error "DUK_ALLOC_POOL_COLLECT_EARLY needs Duktape: drop it or DUK_ALLOC_POOL_STANDALONE"
#endif

/* The bytes that a checked build adds to every block. */
#if defined(DUK_ALLOC_POOL_CHECKED)
#define DUK__POOL_GUARD_BYTES 8u
#else
#define DUK__POOL_GUARD_BYTES 0u
#endif

/* Some switches make the state structs larger, so they show in the link names of the init functions:
 * a caller that was compiled with other switches than the allocator does not link.
 */
#if defined(DUK_ALLOC_POOL_CHECKED)
#define DUK__POOL_TRACKED_NAME(name) name##_with_checks
#elif defined(DUK_ALLOC_POOL_DIAGNOSTICS) && defined(DUK_ALLOC_POOL_TRACK_WASTE)
#define DUK__POOL_TRACKED_NAME(name) name##_with_diagnostics_and_waste
#elif defined(DUK_ALLOC_POOL_DIAGNOSTICS)
#define DUK__POOL_TRACKED_NAME(name) name##_with_diagnostics
#elif defined(DUK_ALLOC_POOL_TRACK_HIGHWATER) && defined(DUK_ALLOC_POOL_TRACK_WASTE)
#define DUK__POOL_TRACKED_NAME(name) name##_with_highwater_and_waste
#elif defined(DUK_ALLOC_POOL_TRACK_HIGHWATER)
#define DUK__POOL_TRACKED_NAME(name) name##_with_highwater
#elif defined(DUK_ALLOC_POOL_TRACK_WASTE)
#define DUK__POOL_TRACKED_NAME(name) name##_with_waste
#else
#define DUK__POOL_TRACKED_NAME(name) name
#endif
#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
#define DUK__POOL_LINK_NAME(name) DUK__POOL_TRACKED_NAME(name##_collecting)
#else
#define DUK__POOL_LINK_NAME(name) DUK__POOL_TRACKED_NAME(name)
#endif
#define duk_alloc_pool_init DUK__POOL_LINK_NAME(duk_alloc_pool_init)
#define duk_alloc_pool_init_buffer DUK__POOL_LINK_NAME(duk_alloc_pool_init_buffer)

/* GNU C needs no <string.h>, which is not among the freestanding headers. */
#if defined(__GNUC__)
#define DUK__POOL_OVERLAY __attribute__((packed, aligned(4), may_alias))
#define DUK__POOL_LIBC(name) __builtin_##name
#else
#include <string.h>
#define DUK__POOL_OVERLAY
#define DUK__POOL_LIBC(name) name
#endif

#if defined(__cplusplus)
extern "C" {
#endif

/* The size that makes a table's last row the variable-size arena. */
#define DUK_POOL_ARENA 0u

#if defined(DUK_ALLOC_POOL_CACHE)
#define DUK_POOL_MIN_ARENA_BYTES 256u
#else
#define DUK_POOL_MIN_ARENA_BYTES 128u
#endif
#define DUK_POOL_MAX_REGION_BYTES 0x40000000ul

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

/* The extent of the global's maps, which duk_alloc_pool.c describes. */
enum { DUK__POOL_MAPPED_SIZES = 32, DUK__POOL_MAPPED_OCTAVES = 8, DUK__POOL_MAPPED_PAGES = 32 };

#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
/* The state of modules/duk_alloc_collect.c. */
typedef struct {
	duk_int_t *countdown; /* Duktape's; NULL when off */
	duk_int_t last_countdown;
	unsigned int percent;
	size_t limit_bytes;
	/* These count from init on, also while collecting early is off. */
	size_t used_bytes;
	size_t peak_bytes;
	unsigned long failed_calls;
} duk__pool_collect_state;
#endif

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
#if defined(DUK_ALLOC_POOL_COLLECT_EARLY)
	duk__pool_collect_state duk__collect;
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
	size_t hwm_waste_bytes;   /* the waste when use reached that peak */
	size_t unreachable_bytes; /* the tail of the region that ROM pointer compression leaves unused */
} duk_pool_global_stats;

/* Divides a region among `num_pools` rows and returns the udata for the hooks.
 * `region`, `states` (one a row) and `global` may hold anything and must
 * outlive the allocator; `configs` need not.  A misaligned region is aligned up.
 * Returns NULL, having written nothing, if duk_alloc_pool_init_error() gives a
 * reason or `states` or `global` is NULL.  Time: linear in the region.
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
} duk__pool_init_result;

duk__pool_init_result duk__pool_check_init(const char *region, size_t size, const duk_pool_config *configs,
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
	return reasons[duk__pool_check_init(region, size, configs, num_pools)];
}

#if defined(DUK_ALLOC_POOL_ARENA)
/* Makes one arena of a buffer, which also holds all state, and returns its udata.
 * Returns NULL if the buffer is NULL, too small (1 KiB is always enough) or
 * too large (1 GiB; with pointer compression, 256 KiB).
 */
void *duk_alloc_pool_init_buffer(void *buffer, size_t size);
#endif

/* Serves a request from its own pool, else the arena, else a larger pool.
 * Returns NULL for size 0 and when nothing has room.  With DUK_ALLOC_POOL_BOUNDED_CACHE each
 * refusal merges one of up to 32 cached blocks, so asking again, as Duktape does, may succeed.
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

	return block == NULL ? NULL : DUK__POOL_LIBC(memset)(block, 0, count * size);
}

/* How many bytes of a live block may be used: at least what was asked.  0 for NULL. */
size_t duk_alloc_pool_usable_size(void *udata, void *ptr);

/* The largest request that would succeed now, as would any smaller one.  Like every query, it changes
 * nothing.  Time: linear in the rows.
 *
 * The blocks of a bounded cache do not count.  Those of the other cache do, which takes time linear in the
 * arena's blocks; the result is then up to a third too low if more than eight gaps are about that long.
 */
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
#define duk_alloc_pool_init_uncompressed DUK__POOL_LINK_NAME(duk_alloc_pool_init_uncompressed)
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
/* Generated headers test this in #if, so it has no cast. */
#if defined(DUK_USE_ROM_PTRCOMP_FIRST)
#define DUK__POOL_ROM_FIRST (DUK_USE_ROM_PTRCOMP_FIRST + 0u)
#else
#define DUK__POOL_ROM_FIRST 0xf800u
#endif

extern const void *const duk_rom_compressed_pointers[];
/* The lowest and the highest of those pointers. */
extern const void *duk_alloc_pool_romptr_low;
extern const void *duk_alloc_pool_romptr_high;
extern size_t duk__pool_heap_span;
/* Those three, the count of unreachable bytes, and a cache. */
enum { DUK__POOL_ROM_STATIC_BYTES = 4 * sizeof(void *) + 64 };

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

/* Under -Os this stays a call, since a copy in each place would add 7 KB and save nothing.  But the base
 * does not change while the engine runs, so its compiler may reuse any result.
 */
#if defined(DUK_COMPILING_DUKTAPE) && defined(__GNUC__) && defined(__OPTIMIZE_SIZE__)
__attribute__((const))
#endif
static inline void *
duk_alloc_pool_dec16(duk_uint16_t value) {
#if defined(DUK_USE_ROM_OBJECTS)
	if (value >= DUK__POOL_ROM_FIRST) {
		return (void *) (uintptr_t) duk_rom_compressed_pointers[value - DUK__POOL_ROM_FIRST];
	}
#endif
	return value == 0 ? NULL : (void *) (DUK__POOL_BASE + ((uintptr_t) value << 2));
}
#endif /* DUK_USE_HEAPPTR16 */

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_POOL_H_INCLUDED */
