/* Initialisers that lay Duktape's strings, objects and bytecode out for the target's word size, byte order
 * and options.  Only generated files include this.  They hold one struct, duk__flash, whose members refer to
 * each other by name.
 */

/* The engine's structs are private to duktape.c, which stops after them when asked like this. */
#define DUK_COMPILING_DUKTAPE
#include "duktape.h"
#undef DUK_INTERNAL
#undef DUK_INTERNAL_DECL
#define DUK_INTERNAL extern
#define DUK_INTERNAL_DECL extern
#define DUK__FLASH_DECLARATIONS_ONLY
#include "duktape.c"

#if !defined(DUK_USE_ROM_OBJECTS) || !defined(DUK_USE_ROM_STRINGS)
#error "data in flash needs DUK_USE_ROM_OBJECTS and DUK_USE_ROM_STRINGS"
#endif
#if !defined(DUK_USE_HOBJECT_LAYOUT_2)
#error "data in flash needs Duktape's usual property layout, DUK_USE_HOBJECT_LAYOUT_2"
#endif
#if defined(DUK_USE_STRHASH_DENSE) && defined(DUK_USE_HASHBYTES_UNALIGNED_U32_ACCESS) &&                     \
	!defined(DUK_USE_INTEGER_LE)
#error "strings in flash have little-endian hashes: turn DUK_USE_HASHBYTES_UNALIGNED_U32_ACCESS off"
#endif

/* Stops the build, with `claim` in the message. */
#define DUK__REQUIRE(claim, condition) typedef char duk__requires_##claim[(condition) ? 1 : -1]

/* Duktape leaves no gaps, even where it aligns by less than a pointer's size. */
#if DUK_USE_ALIGN_BY < 8 && DUK_UINTPTR_MAX > 0xffffffffUL
#define DUK__PACKED
#pragma pack(4)
#endif

/*
 *  Values.  duk__value has the bytes of a duk_tval and of a duk_propvalue, but no more alignment than Duktape
 *  gives them.
 */

typedef union {
	duk_uint32_t bits;
	const void *pointer;
	duk_c_function function;
} duk__word;

typedef union {
	duk__word words[2];
#if !defined(DUK_USE_PACKED_TVAL)
	struct {
		duk_small_uint_t tag;
		duk_small_uint_t extra;
		union {
			duk_uint32_t halves[2];
			duk_small_int_t boolean;
			duk__word word;
		} payload;
	} tagged;
#endif
#if DUK_USE_ALIGN_BY == 8
	duk_double_t alignment;
#endif
} duk__value;

DUK__REQUIRE(values_as_large_as_the_engines,
             sizeof(duk__value) == sizeof(duk_tval) && sizeof(duk__value) == sizeof(duk_propvalue));

/* A duk_hboundfunc. */
typedef struct {
	union {
		duk_hobject object;
		char up_to_target[offsetof(duk_hboundfunc, target)];
	} start;
	duk__value target;
	duk__value this_binding;
	const duk__value *arguments;
	duk_idx_t count;
} duk__bound;

DUK__REQUIRE(bound_functions_like_the_engines,
             offsetof(duk__bound, count) == offsetof(duk_hboundfunc, nargs));

/* clang-format off */
#if defined(DUK_USE_DOUBLE_LE)
#define DUK__IN_DOUBLE_ORDER(high, low) {low, high}
#else
#define DUK__IN_DOUBLE_ORDER(high, low) {high, low}
#endif
#if defined(DUK_USE_INTEGER_LE)
#define DUK__IN_INTEGER_ORDER(high, low) {low, high}
#else
#define DUK__IN_INTEGER_ORDER(high, low) {high, low}
#endif

#if defined(DUK_USE_PACKED_TVAL)
#define DUK__TAGGED(tag, extra, word) {DUK__IN_DOUBLE_ORDER({(tag) << 16 | (extra)}, {word})}
#define DUK__DOUBLE(high, low) {DUK__IN_DOUBLE_ORDER({high}, {low})}
#define DUK__FASTINT(high, low) DUK__TAGGED(DUK_TAG_FASTINT, (high) & 0xffffu, low)
#define DUK__BOOLEAN(value) DUK__TAGGED(DUK_TAG_BOOLEAN, value, 0)
#else
#define DUK__TAGGED(tag, extra, initialiser) {.tagged = {tag, extra, {.word = {initialiser}}}}
#define DUK__DOUBLE(high, low) {.tagged = {DUK_TAG_NUMBER, 0, {DUK__IN_DOUBLE_ORDER(high, low)}}}
#define DUK__FASTINT(high, low) {.tagged = {DUK_TAG_FASTINT, 0, {DUK__IN_INTEGER_ORDER(high, low)}}}
#define DUK__BOOLEAN(value) {.tagged = {DUK_TAG_BOOLEAN, 0, {.boolean = (value)}}}
#endif

/* A whole number, as the halves of a double and then of an integer. */
#if defined(DUK_USE_FASTINT)
#define DUK__WHOLE(double_high, double_low, high, low) DUK__FASTINT(high, low)
#else
#define DUK__WHOLE(double_high, double_low, high, low) DUK__DOUBLE(double_high, double_low)
#endif

#define DUK__EMPTY(tag) DUK__TAGGED(DUK_TAG_##tag, 0u, 0)
#define DUK__REFERENCE(tag, member) DUK__TAGGED(DUK_TAG_##tag, 0u, .pointer = &duk__flash.member)
#define DUK__HINTED(member, hint) DUK__TAGGED(DUK_TAG_STRING, hint, .pointer = &duk__flash.member)
#define DUK__LIGHTFUNC(name, flags) DUK__TAGGED(DUK_TAG_LIGHTFUNC, flags, .function = (name))
#define DUK__ACCESSOR(getter, setter) {{{.pointer = (getter)}, {.pointer = (setter)}}}

/*
 *  Fields that come and go with the options.  Each ends in its comma.
 */

#if !defined(DUK_USE_REFERENCE_COUNTING)
#define DUK__COUNTS(count)
#elif defined(DUK_USE_ASSERTIONS)
#define DUK__COUNTS(count) 0, count,
#else
#define DUK__COUNTS(count) count,
#endif

#if defined(DUK_USE_DOUBLE_LINKED_HEAP)
#define DUK__NEIGHBOURS(next) next, 0,
#else
#define DUK__NEIGHBOURS(next) next,
#endif

#if defined(DUK_USE_HOBJECT_HASH_PART)
#define DUK__NO_HASH_PART 0,
#else
#define DUK__NO_HASH_PART
#endif

#if defined(DUK_USE_DEBUGGER_SUPPORT)
#define DUK__LINE_RANGE(first, last) first, last,
#else
#define DUK__LINE_RANGE(first, last)
#endif

#if defined(DUK_USE_HSTRING_ARRIDX)
#define DUK__ARRAY_INDEX(index) index,
#else
#define DUK__ARRAY_INDEX(index)
#endif

#if defined(DUK_USE_STRHASH16)
#define DUK__HASH_IN_FLAGS(hash) (((hash) & 0xffffUL) << 16)
#define DUK__HASH(hash)
#else
#define DUK__HASH_IN_FLAGS(hash) 0u
#define DUK__HASH(hash) hash,
#endif

#if defined(DUK_USE_REFCOUNT16) || !defined(DUK_USE_REFERENCE_COUNTING)
#define DUK__SIZE_IN_HEADER(size) (size) & 0xffffu,
#else
#define DUK__SIZE_IN_HEADER(size)
#endif

#if !defined(DUK_USE_STRLEN16)
#define DUK__LENGTHS(size, characters) size, characters,
#elif defined(DUK_USE_HSTRING_CLEN)
#define DUK__LENGTHS(size, characters) characters,
#else
#define DUK__LENGTHS(size, characters)
#endif

/*
 *  Heap values.  A link is a pointer that compression turns into its place in duk_rom_compressed_pointers[].
 */

#define DUK__AT(type, member) ((type *) DUK_LOSE_CONST(&duk__flash.member))

#if defined(DUK_USE_HEAPPTR16)
#define DUK__LINK(type, member, place) (DUK_USE_ROM_PTRCOMP_FIRST + (place))
#define DUK__HEADER(flags, count, self, table) {flags, DUK__COUNTS(count) DUK__NEIGHBOURS(self) table}
#define DUK__HEADER_AND_TABLE(flags, self, table) DUK__HEADER(flags, 1, self, table)
#else
#define DUK__LINK(type, member, place) DUK__AT(type, member)
#define DUK__HEADER(flags, count, self, table) {flags, DUK__COUNTS(count) DUK__NEIGHBOURS(0)}
#define DUK__HEADER_AND_TABLE(flags, self, table) DUK__HEADER(flags, 1, self, table), table
#endif

#define DUK__STRING(flags, hash, index, size, characters, next) \
	{{(flags) | DUK__HASH_IN_FLAGS(hash), DUK__COUNTS(1) DUK__SIZE_IN_HEADER(size) next}, \
	 DUK__HASH(hash) DUK__ARRAY_INDEX(index) DUK__LENGTHS(size, characters)}

#define DUK__OBJECT(flags, self, table, prototype, room, entries, items) \
	{DUK__HEADER_AND_TABLE(flags, self, table), prototype, room, entries, items, DUK__NO_HASH_PART}

/* The buffer of a function's code has the shape of its scope in place of a reference count. */
#define DUK__BUFFER_FLAGS (DUK_HTYPE_BUFFER | DUK_HEAPHDR_FLAG_READONLY | DUK_HEAPHDR_FLAG_REACHABLE)
#if defined(DUK_USE_BUFLEN16)
#define DUK__BUFFER(size, shape) \
	{{{DUK__HEADER((duk_uint32_t) (DUK__BUFFER_FLAGS | (size) << 16), (shape) + 1, 0, 0)}}}
#else
#define DUK__BUFFER(size, shape) {{{DUK__HEADER(DUK__BUFFER_FLAGS, (shape) + 1, 0, 0), size}}}
#endif
/* clang-format on */

#define DUK__CODE_SIZE(constants, inner, instructions)                                                       \
	((constants) * sizeof(duk_tval) + (inner) * sizeof(duk_hobject *) + (instructions) * sizeof(duk_instr_t))
