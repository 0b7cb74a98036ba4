/* The C++ header. */
#include <initializer_list>
#include <new>

#include "check.h"
#include "duk_alloc_pool.hpp"
#include "duk_alloc_recorder.h"
#include "duk_alloc_shared.h"

namespace {

template <typename Pool>
std::size_t drain(Pool &pool, std::size_t size) {
	std::size_t count = 0;
	for (void *block; (block = pool.allocate(size)) != nullptr; count++) {
		CHECK(reinterpret_cast<std::uintptr_t>(block) % DUK_POOL_ALIGNMENT == 0);
		memset(block, 0xff, size);
	}
	return count;
}

template <std::size_t Count, std::size_t Size>
void holds_the_stated_blocks() {
	static duk_pool::fixed_pool<Count, Size> fixed;
	static duk_pool::variable_pool<Count, Size> variable;

	fixed.deallocate(fixed.allocate());
	CHECK(drain(fixed, Size) == Count);
	const std::size_t count = drain(variable, Size);
	CHECK(count >= Count && (count - Count) * Size <= 128);
}

template <std::size_t... Sizes>
void holds_blocks_of() {
	(void) std::initializer_list<int>{
		(holds_the_stated_blocks<1, Sizes>(), holds_the_stated_blocks<3, Sizes>(),
	     holds_the_stated_blocks<16, Sizes>(), holds_the_stated_blocks<257, Sizes>(), 0)...};
}

#if __cplusplus >= 201703L
bool is_refused(std::pmr::memory_resource &resource, std::size_t size, std::size_t alignment) {
	try {
		resource.deallocate(resource.allocate(size, alignment), size, alignment);
		return false;
	} catch (const std::bad_alloc &) {
		return true;
	}
}

void the_resource_honours_alignment() {
	duk_pool::variable_pool<1, 20000> pool;
	duk_pool::memory_resource resource(pool.udata());
	const std::size_t all = duk_alloc_pool_largest_free(pool.udata());

	for (std::size_t alignment = 1; alignment <= 4096; alignment *= 2) {
		const std::size_t sizes[] = {0, 1, 13, 100};
		void *blocks[COUNT(sizes)];
		for (int i = 0; i < COUNT(sizes); i++) {
			blocks[i] = resource.allocate(sizes[i], alignment);
			CHECK(reinterpret_cast<std::uintptr_t>(blocks[i]) % alignment == 0);
			memset(blocks[i], 0xff, sizes[i]);
		}
		for (int i = 0; i < COUNT(sizes); i++) {
			resource.deallocate(blocks[i], sizes[i], alignment);
		}
	}
	const volatile std::size_t huge = SIZE_MAX - 8;
	CHECK(is_refused(resource, all + 1, 1) && is_refused(resource, huge, 64));
	CHECK(duk_alloc_pool_largest_free(pool.udata()) == all &&
	      !resource.is_equal(*std::pmr::new_delete_resource()));
}

void count_call(void *calls) {
	++*static_cast<int *>(calls);
}

void count_line(void *lines, const char * /*line*/, std::size_t /*length*/) {
	count_call(lines);
}

void the_resource_goes_through_wrappers() {
	static const duk_pool_port counting_port = {count_call, count_call, nullptr, nullptr};
	duk_pool::variable_pool<1, 1000> pool;
	duk_pool_shared shared;
	duk_pool_recorder recorder;
	int locks_and_unlocks = 0;
	int lines = 0;
	duk_pool::memory_resource locked(
		duk_alloc_shared_init(&shared, pool.udata(), &counting_port, &locks_and_unlocks));
	duk_pool::memory_resource logged(duk_alloc_recorder_init(
		&recorder, duk_alloc_pool, duk_realloc_pool, duk_free_pool, pool.udata(), count_line, &lines));
	const std::size_t all = duk_alloc_pool_largest_free(pool.udata());

	CHECK(!is_refused(locked, 100, 16) && locks_and_unlocks == 4);
	CHECK(!is_refused(logged, 100, 16) && lines == 2);
	CHECK(is_refused(locked, all + 1, 1) && duk_alloc_pool_largest_free(pool.udata()) == all);
}
#endif

} // namespace

int main() {
	holds_blocks_of<1, 7, 24, 92, 100, 192, 200, 1500, 9001>();
#if __cplusplus >= 201703L
	the_resource_honours_alignment();
	the_resource_goes_through_wrappers();
#endif
	puts("all passed");
	return 0;
}
