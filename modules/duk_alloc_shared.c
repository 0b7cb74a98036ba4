/* Every change to the heap wakes every waiter to try again.  That includes allocations:
 * the arena probes only the first blocks of a list, so taking one can uncover another.
 */
#include "duk_alloc_shared.h"

#include "duk_alloc_pool_layout.h"

static void duk__lock(const duk_pool_shared *shared) {
	shared->duk__port->lock(shared->duk__context);
}

static void duk__unlock(const duk_pool_shared *shared, int changed) {
	if (changed && shared->duk__waiters != 0) {
		shared->duk__port->wake_all(shared->duk__context);
	}
	shared->duk__port->unlock(shared->duk__context);
}

void *duk_alloc_shared_init(duk_pool_shared *shared, void *udata, const duk_pool_port *port, void *context) {
	shared->udata = udata;
	shared->duk__wrapper.no_start = NULL;
	shared->duk__wrapper.realloc_hook = duk_realloc_shared;
	shared->duk__port = port;
	shared->duk__context = context;
	shared->duk__waiters = 0;
	shared->duk__is_shut_down = 0;
	return udata == NULL ? NULL : shared;
}

void *duk_alloc_shared(void *udata, duk_size_t size) {
	return duk_realloc_shared(udata, NULL, size);
}

void *duk_realloc_shared(void *udata, void *ptr, duk_size_t size) {
	duk_pool_shared *shared = (duk_pool_shared *) udata;
	void *block = NULL;

	duk__lock(shared);
	if (!shared->duk__is_shut_down || size <= duk_alloc_pool_usable_size(shared->udata, ptr)) {
		block = duk_realloc_pool(shared->udata, ptr, size);
	}
	duk__unlock(shared, block != NULL || size == 0);
	return block;
}

void duk_free_shared(void *udata, void *ptr) {
	if (ptr != NULL) {
		(void) duk_realloc_shared(udata, ptr, 0);
	}
}

/* Each refusal merges a block of a bounded cache, and no thread may sleep while one more would make room. */
static void *duk__alloc_past_cache(duk_pool_global *global, size_t size) {
	void *block;
	int may_merge;

	do {
		may_merge = DUK__CACHE && DUK__BOUNDED && size != 0 && global->duk__has_arena &&
		            duk__cache_of(duk__pool_arena(global))->count != 0;
		block = duk_alloc_pool(global, size);
	} while (block == NULL && may_merge);
	return block;
}

void *duk_alloc_shared_wait(duk_pool_shared *shared, size_t size, const void *deadline) {
	duk_pool_global *global = (duk_pool_global *) shared->udata;
	void *block = NULL;

	duk__lock(shared);
	int may_wait = size != 0 && size <= duk__pool_largest_ever(global);
	while (!shared->duk__is_shut_down && (block = duk__alloc_past_cache(global, size)) == NULL && may_wait) {
		shared->duk__waiters++;
		may_wait = shared->duk__port->wait(shared->duk__context, deadline);
		shared->duk__waiters--;
	}
	if (shared->duk__is_shut_down) {
		/* The thread that shut down waits for this. */
		shared->duk__port->wake_all(shared->duk__context);
	}
	duk__unlock(shared, block != NULL);
	return block;
}

int duk_alloc_shared_has_waiters(duk_pool_shared *shared) {
	duk__lock(shared);
	int has_waiters = shared->duk__waiters != 0;
	duk__unlock(shared, 0);
	return has_waiters;
}

void duk_alloc_shared_get_info(duk_pool_shared *shared, duk_pool_info *info) {
	duk_pool_global *global = (duk_pool_global *) shared->udata;
	duk_pool_global_stats stats;

	duk__lock(shared);
	duk_alloc_pool_get_global_stats(global, &stats);
	info->total_bytes = stats.used_bytes + stats.free_bytes;
	info->free_bytes = stats.free_bytes;
	info->largest_free = duk_alloc_pool_largest_free(global);
	info->base = global->duk__start;
	info->size = (size_t) (global->states[global->num_pools - 1].alloc_end - global->duk__start);
	info->block_size = global->num_pools == 1 && !global->duk__has_arena ? duk__pool_largest_ever(global) : 0;
	duk__unlock(shared, 0);
}

void duk_alloc_shared_shut_down(duk_pool_shared *shared) {
	duk__lock(shared);
	shared->duk__is_shut_down = 1;
	shared->duk__port->wake_all(shared->duk__context);
	while (shared->duk__waiters != 0) {
		(void) shared->duk__port->wait(shared->duk__context, NULL);
	}
	duk__unlock(shared, 0);
}
