/* What every module needs: the switches, hints for the compiler, bits, and access
 * to free memory that memory checkers do not see.  Private to modules/.
 *
 * duk_alloc_pool.c has its own few such helpers, because it must build with no file of modules/.
 */
#if !defined(DUK_ALLOC_WORDS_H_INCLUDED)
#define DUK_ALLOC_WORDS_H_INCLUDED

/* duk_config.h may hold the switches. */
#if !defined(DUK_ALLOC_POOL_STANDALONE)
#include "duktape.h"
#endif

#include <stddef.h>
#include <stdint.h>

/* Short cuts change no result, and are left out where size matters more: under -Os without the cache. */
#if defined(__OPTIMIZE_SIZE__) && !defined(DUK_ALLOC_POOL_CACHE)
#define DUK__SHORT_CUTS 0
#else
#define DUK__SHORT_CUTS 1
#endif

/* HOT and COLD keep rare paths from costing the common ones registers. */
#if defined(__GNUC__) && defined(__OPTIMIZE__) && DUK__SHORT_CUTS
#define DUK__HOT static inline __attribute__((always_inline))
#define DUK__COLD static __attribute__((noinline, unused))
#define DUK__LIKELY(condition) __builtin_expect(condition, 1)
#else
#define DUK__HOT static inline
#define DUK__COLD static inline
#define DUK__LIKELY(condition) (condition)
#endif

/* SHARED is HOT, but under -Os only a FLAT function gets a copy of its own. */
#if defined(__GNUC__) && defined(__OPTIMIZE_SIZE__) && DUK__SHORT_CUTS
#define DUK__SHARED static inline
#define DUK__FLAT __attribute__((flatten))
#else
#define DUK__SHARED DUK__HOT
#define DUK__FLAT
#endif

#if defined(DUK_ALLOC_POOL_ASSERT)
#define DUK__ASSERT(fact) DUK_ALLOC_POOL_ASSERT(fact)
#elif defined(DUK_ALLOC_POOL_DEBUG)
#include <assert.h>
#define DUK__ASSERT(fact) assert(fact)
#else
#define DUK__ASSERT(fact) ((void) 0)
#endif

/* An int may have 16 bits, so masks are built from these. */
#define DUK__BIT(index) ((uint32_t) 1 << (index))
#define DUK__BITS_BELOW(index) (DUK__BIT(index) - 1)
#define DUK__BITS_FROM(index) (UINT32_MAX << (index))

#if defined(__GNUC__)
/* For a struct that is laid over memory of any type, at any multiple of 4. */
#define DUK__OVERLAY __attribute__((packed, aligned(4), may_alias))
#define DUK__LIBC(name) __builtin_##name

DUK__HOT uint32_t duk__lowest_bit(uint32_t bits) {
	DUK__ASSERT(bits != 0);
	return (uint32_t) __builtin_ctzl(bits);
}

DUK__HOT uint32_t duk__highest_bit(uint32_t bits) {
	DUK__ASSERT(bits != 0);
	return (uint32_t) (sizeof(long) * 8 - 1) ^ (uint32_t) __builtin_clzl(bits);
}
#else
#include <string.h>
#define DUK__OVERLAY
#define DUK__LIBC(name) name

static inline uint32_t duk__highest_bit(uint32_t bits) {
	uint32_t index = 0;

	DUK__ASSERT(bits != 0);
	for (uint32_t step = 16; step != 0; step /= 2) {
		index += bits >> (index + step) != 0 ? step : 0;
	}
	return index;
}

static inline uint32_t duk__lowest_bit(uint32_t bits) {
	return duk__highest_bit(bits & (0u - bits));
}
#endif

#if defined(__has_feature)
#define DUK__HAS_FEATURE(name) __has_feature(name)
#else
#define DUK__HAS_FEATURE(name) 0
#endif

/* A function marked UNSEEN may reach free memory inside QUIETLY, which also defines `value`. */
#if defined(__SANITIZE_ADDRESS__) || DUK__HAS_FEATURE(address_sanitizer)
#define DUK__WATCHED 1
#define DUK__UNSEEN static inline __attribute__((no_sanitize_address))
#define DUK__QUIETLY(access, value) access
#elif defined(DUK_ALLOC_POOL_VALGRIND)
#include <valgrind/memcheck.h>
#define DUK__WATCHED 1
#define DUK__UNSEEN static inline
#define DUK__QUIETLY(access, value)                                                                          \
	VALGRIND_DISABLE_ERROR_REPORTING;                                                                        \
	access;                                                                                                  \
	VALGRIND_ENABLE_ERROR_REPORTING;                                                                         \
	(void) VALGRIND_MAKE_MEM_DEFINED(&(value), sizeof(value))
#else
#define DUK__WATCHED 0
#define DUK__UNSEEN static inline
#define DUK__QUIETLY(access, value) access
#endif

typedef struct DUK__OVERLAY {
	uint32_t value;
} duk__word;

DUK__UNSEEN uint32_t duk__load(const void *address) {
	uint32_t value;

	DUK__QUIETLY(value = ((const duk__word *) address)->value, value);
	return value;
}

DUK__UNSEEN void duk__store(void *address, uint32_t value) {
	DUK__QUIETLY(((duk__word *) address)->value = value, value);
}

/* Memory checkers would see it, and the C library that goes with -Os is apt to copy byte by byte. */
#if DUK__WATCHED || (defined(__OPTIMIZE_SIZE__) && DUK__SHORT_CUTS)
#define DUK__USES_MEMMOVE 0
#else
#define DUK__USES_MEMMOVE 1
#endif

/* Copies one or more whole words to a lower or a separate place. */
static inline void duk__copy_words(void *to, const void *from, size_t bytes) {
	DUK__ASSERT(bytes != 0);
	DUK__ASSERT(bytes % 4 == 0);
	if (DUK__USES_MEMMOVE) {
		DUK__LIBC(memmove)(to, from, bytes);
		return;
	}
	/* In this form -Os too needs only one branch a word. */
	do {
		duk__store(to, duk__load(from));
		to = (char *) to + 4;
		from = (const char *) from + 4;
	} while ((bytes -= 4) != 0);
}

/* A checked build keeps this in all free memory that holds no bookkeeping. */
#define DUK__POISON UINT32_C(0xdeadf4ee)

static inline void duk__poison(char *start, size_t bytes) {
#if defined(DUK_ALLOC_POOL_CHECKED)
	for (size_t i = 0; i < bytes; i += 4) {
		duk__store(start + i, DUK__POISON);
	}
#endif
	(void) start, (void) bytes;
}

#endif /* DUK_ALLOC_WORDS_H_INCLUDED */
