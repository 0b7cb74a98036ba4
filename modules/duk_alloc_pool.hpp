/* C++11 pools that contain their storage, and for C++17 a std::pmr::memory_resource.
 * Like the core, none of them locks.
 */
#if !defined(DUK_ALLOC_POOL_HPP_INCLUDED)
#define DUK_ALLOC_POOL_HPP_INCLUDED

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "duk_alloc_arena_layout.h"
#include "duk_alloc_static.h"
#include "duk_alloc_wrapper.h"

#if defined(__has_include) && (__cplusplus >= 201703L || (defined(_MSVC_LANG) && _MSVC_LANG >= 201703L))
#if __has_include(<memory_resource>)
#include <memory_resource>
#define DUK__POOL_HAS_PMR
#endif
#endif

namespace duk_pool {

namespace detail {

/* One row over its own bytes.  It cannot move, because blocks point into it. */
template <unsigned int RowSize, std::size_t Bytes>
class pool {
public:
	pool() noexcept {
		const duk_pool_config row = {RowSize, 1, 0};
		duk_alloc_pool_init_uncompressed(region_, Bytes, &row, &state_, 1, &global_);
	}
	~pool() {
		duk_alloc_pool_release(&global_);
	}
	pool(const pool &) = delete;
	pool &operator=(const pool &) = delete;

	/* Returns nullptr when there is no room. */
	void *allocate(std::size_t size) noexcept {
		return duk_alloc_pool(&global_, size);
	}
	void deallocate(void *block) noexcept {
		duk_free_pool(&global_, block);
	}
	/* For the C functions, and for Duktape without pointer compression. */
	void *udata() noexcept {
		return &global_;
	}

private:
	static_assert(Bytes > 0 && Bytes <= DUK_POOL_MAX_REGION_BYTES, "a pool holds from one block to 1 GiB");

	duk_pool_global global_;
	duk_pool_state state_;
	alignas(DUK_POOL_ALIGNMENT) char region_[Bytes];
};

constexpr std::size_t row_size(std::size_t size) {
	return DUK__POOL_BLOCK_SIZE(size);
}

/* The next four lead from a block's granules to the bytes of an arena, rounding up at each step. */
constexpr std::size_t length_for(std::size_t granules) {
	return DUK__IS_BARRED(granules) ? granules + 1 : granules;
}

constexpr std::size_t lists_for(std::size_t granules) {
	return granules < DUK__EXACT_LISTS ? DUK__EXACT_LISTS : DUK__LISTS_AN_OCTAVE + lists_for(granules / 2);
}

/* The control is itself part of the arena, with at most a granule for each list that can exist. */
constexpr std::size_t with_control(std::size_t granules) {
	return granules + (sizeof(duk__arena) + sizeof(duk__word) * lists_for(granules + 2 * DUK__LISTS_A_WORD)) /
	                      DUK__GRANULE;
}

constexpr std::size_t with_marks(std::size_t granules) {
	return row_size((granules / DUK__MARKS_A_BYTE + 1) * DUK__GROUP_BYTES + DUK__SPARE_MARK_BYTES);
}

constexpr std::size_t at_least(std::size_t least, std::size_t bytes) {
	return bytes < least ? least : bytes;
}

constexpr std::size_t arena_bytes(std::size_t count, std::size_t size) {
	return at_least(
		DUK_POOL_MIN_ARENA_BYTES,
		with_marks(with_control(count * length_for((size + DUK__POOL_GUARD_BYTES - 1) / DUK__GRANULE + 1))));
}

} // namespace detail

/* Exactly Count blocks of at least Size bytes. */
template <std::size_t Count, std::size_t Size>
class fixed_pool
	: public detail::pool<detail::row_size(Size), (detail::row_size(Size) + DUK__POOL_GUARD_BYTES) * Count> {
public:
	using fixed_pool::pool::allocate;
	void *allocate() noexcept {
		return allocate(Size);
	}
};

#if defined(DUK_ALLOC_POOL_ARENA)
/* Blocks of any size, with room for at least Count blocks of Size bytes. */
template <std::size_t Count, std::size_t Size>
class variable_pool : public detail::pool<DUK_POOL_ARENA, detail::arena_bytes(Count, Size)> {
	static_assert(Count > 0 && Size > 0, "a pool holds at least one byte");
};
#endif

#if defined(DUK__POOL_HAS_PMR)
/* Serves std::pmr containers, and throws std::bad_alloc.  The udata must outlive it, and is that of any
 * init function of this library: through duk_alloc_shared_init()'s it locks, through a recorder's it logs.
 * A request aligned above the blocks takes its alignment in extra bytes.
 */
class memory_resource : public std::pmr::memory_resource {
public:
	explicit memory_resource(void *udata) noexcept : udata_(udata) {
		duk__pool_wrapper wrapper;
		std::memcpy(&wrapper, static_cast<char *>(udata) + offsetof(duk_pool_global, duk__start),
		            sizeof(wrapper));
		if (wrapper.no_start == nullptr) {
			/* What it wraps may be any allocator. */
			realloc_ = wrapper.realloc_hook;
			block_alignment_ = 4;
			return;
		}
		const auto *global = static_cast<const duk_pool_global *>(udata);
		for (int i = 0; i < global->num_pools; i++) {
			block_alignment_ = global->states[i].size % 8 == 0 ? block_alignment_ : 4;
		}
	}

private:
	using offset = std::uint32_t;

	void *do_allocate(std::size_t size, std::size_t alignment) override {
		const std::size_t extra = alignment > block_alignment_ ? alignment : 0;
		auto *block = static_cast<char *>(
			size > SIZE_MAX - extra ? nullptr : realloc_(udata_, nullptr, (size != 0 ? size : 1) + extra));
		if (block == nullptr) {
			/* Throws, or in a build without exceptions ends the program. */
			return std::pmr::null_memory_resource()->allocate(size, alignment);
		}
		if (extra == 0) {
			return block;
		}
		/* Blocks are at least 4-aligned, so the distance back always fits in the gap. */
		const auto gap = static_cast<offset>(alignment - reinterpret_cast<std::uintptr_t>(block) % alignment);
		std::memcpy(block + gap - sizeof(gap), &gap, sizeof(gap));
		return block + gap;
	}

	void do_deallocate(void *ptr, std::size_t /*size*/, std::size_t alignment) override {
		offset gap = 0;
		if (alignment > block_alignment_) {
			std::memcpy(&gap, static_cast<char *>(ptr) - sizeof(gap), sizeof(gap));
		}
		realloc_(udata_, static_cast<char *>(ptr) - gap, 0);
	}

	bool do_is_equal(const std::pmr::memory_resource &other) const noexcept override {
		return this == &other;
	}

	void *udata_;
	decltype(duk__pool_wrapper::realloc_hook) realloc_ = duk_realloc_pool;
	std::size_t block_alignment_ = DUK_POOL_ALIGNMENT;
};
#endif

} // namespace duk_pool

#endif /* DUK_ALLOC_POOL_HPP_INCLUDED */
