/* Standard containers and fixed blocks, with no heap. */
#include <cstdio>
#include <numeric>
#include <vector>

#include "duk_alloc_pool.hpp"

int main() {
	duk_pool::fixed_pool<3, 100> messages;
	int count = 0;
	while (messages.allocate() != nullptr) {
		count++;
	}

	duk_pool::variable_pool<4, 1024> memory;
	duk_pool::memory_resource resource(memory.udata());
	std::pmr::vector<int> samples(&resource);
	for (int i = 1; i <= 100; i++) {
		samples.push_back(i);
	}
	std::printf("%d messages, sum %d\n", count, std::accumulate(samples.begin(), samples.end(), 0));
	return 0;
}
