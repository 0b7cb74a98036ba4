/* One allocator for the tests to set up again and again, over dirty memory. */
#if !defined(TEST_FIXTURE_H_INCLUDED)
#define TEST_FIXTURE_H_INCLUDED

#include "check.h"
#include "duk_alloc_inspect.h"

enum { REGION_BYTES = 270000, MAX_ROWS = 300, GUARD = DUK__POOL_GUARD_BYTES };

#if defined(DUK_ALLOC_POOL_CACHE) && !defined(DUK_ALLOC_POOL_CHECKED)
#define HAS_CACHE 1
#else
#define HAS_CACHE 0
#endif

#if HAS_CACHE && defined(DUK_ALLOC_POOL_BOUNDED_CACHE)
#define HAS_BOUNDED_CACHE 1
#else
#define HAS_BOUNDED_CACHE 0
#endif

extern char *const region;
extern duk_pool_state states[MAX_ROWS];
extern duk_pool_global heap;

/* Ends the present allocator and fills its memory with a pattern. */
void reset_fixture(void);
/* Both must succeed, and return `heap`. */
void *open_heap(const duk_pool_config *table, int rows, size_t bytes);
void *open_arena(size_t bytes);
#define OPEN_HEAP(table, bytes) open_heap(table, COUNT(table), bytes)

/* Merges every block of the cache, if there is one. */
void empty_cache(void);
/* Frees a block past the cache, so that it merges at once. */
void free_and_merge(void *block);

/* The row that a block lies in. */
int row_of(const void *block);
duk_pool_stats row_stats(int row);
duk_pool_global_stats heap_stats(void);

#endif
