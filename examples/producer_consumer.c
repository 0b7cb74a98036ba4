/* A producer that sleeps while all four buffers are with the consumer. */
#include <stdio.h>
#include <unistd.h>

#include "duk_alloc_posix.h"
#include "duk_alloc_static.h"

static DUK_POOL_BLOCKS(4, sizeof(int)) buffers;
static duk_pool_shared shared;
static int queue[2];

static void *produce(void *unused) {
	for (int i = 1; i <= 100; i++) {
		void *buffer = duk_alloc_shared_wait(&shared, sizeof(int), NULL);
		*(int *) buffer = i;
		if (write(queue[1], &buffer, sizeof(buffer)) != sizeof(buffer)) {
			break;
		}
	}
	close(queue[1]);
	return unused;
}

int main(void) {
	duk_pool_posix posix;
	pthread_t producer;
	void *buffer;
	int sum = 0;

	if (duk_alloc_posix_init(&posix) != 0 || pipe(queue) != 0) {
		return 1;
	}
	duk_alloc_shared_init(&shared, DUK_POOL_INIT_BLOCKS(&buffers), &duk_pool_posix_port, &posix);
	if (pthread_create(&producer, NULL, produce, NULL) != 0) {
		return 1;
	}
	while (read(queue[0], &buffer, sizeof(buffer)) == sizeof(buffer)) {
		sum += *(int *) buffer;
		duk_free_shared(&shared, buffer);
	}
	pthread_join(producer, NULL);
	duk_alloc_posix_destroy(&posix);
	printf("sum %d\n", sum);
	return 0;
}
