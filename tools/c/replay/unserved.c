/* Tells the failed calls that a collection cured from the requests that were never served.
 *
 * After a failed call, Duktape collects garbage and asks again, up to ten times.  The later collections
 * compact objects.  Those requests can fail too, which does no harm if the first request is then served.
 */
#include <stddef.h>
#include <string.h>

#include "event.h"

/* A request fails eleven times, or ten if a collection was due anyway and took the place of the first try. */
enum { LEAST_TRIES = 10, MOST_TRIES = 11, MOST_WAITING = 16 };

typedef struct {
	pool_refusal *first;
	pool_refusal *second; /* No compaction comes before this one. */
	uint32_t tries;
} waiting_request;

/* The requests that may yet be asked again, the oldest first. */
typedef struct {
	waiting_request requests[MOST_WAITING];
	size_t count;
} waiting_list;

static void drop(waiting_list *list, size_t index) {
	list->count--;
	memmove(&list->requests[index], &list->requests[index + 1],
	        (list->count - index) * sizeof(list->requests[0]));
}

/* Notes that a request is made, and returns its entry if it is a retry. */
static waiting_request *retried(waiting_list *list, uint32_t block, uint64_t size) {
	for (size_t i = list->count; i-- > 0;) {
		waiting_request *request = &list->requests[i];
		if (request->first->block == block && request->first->size == size) {
			return request;
		}
		request->first->is_unserved |= request->tries >= LEAST_TRIES;
		if (request->tries >= MOST_TRIES) {
			drop(list, i);
		}
	}
	return NULL;
}

static void note_failure(waiting_list *list, pool_refusal *refusal) {
	waiting_request *request = retried(list, refusal->block, refusal->size);

	if (request != NULL) {
		request->second = ++request->tries == 2 ? refusal : request->second;
		return;
	}
	if (list->count == MOST_WAITING) {
		list->requests[0].first->is_unserved = 1;
		drop(list, 0);
	}
	list->requests[list->count++] = (waiting_request){refusal, NULL, 1};
}

/* `next` is the first refusal that is still to come. */
static void note_success(waiting_list *list, uint32_t block, uint32_t size, const pool_refusal *next) {
	waiting_request *request = retried(list, block, size);

	if (request == NULL) {
		return;
	}
	size_t index = (size_t) (request - list->requests);
	if (!request->first->is_unserved && request->second != NULL) {
		for (pool_refusal *compaction = request->second; compaction < next; compaction++) {
			compaction->is_unserved = 0;
		}
		while (list->requests[list->count - 1].first > request->second) {
			list->count--;
		}
	}
	drop(list, index);
}

/* The number of a freed block is used again, so a later realloc of that number is no retry. */
static void note_free(waiting_list *list, uint32_t block) {
	for (size_t i = list->count; i-- > 0;) {
		if (list->requests[i].first->block == block) {
			list->requests[i].first->is_unserved = 1;
			drop(list, i);
		}
	}
}

/* Sets `is_unserved` in the first refusal of each request that was never served.
 * `sizes` is the caller's zeroed array, one entry a block.
 */
void unserved_mark(const pool_event *events, size_t count, uint32_t *sizes, pool_refusal *refusals,
                   size_t refusal_count) {
	waiting_list list = {.count = 0};
	pool_refusal *next = refusals;

	for (size_t i = 0;; i++) {
		for (; next < refusals + refusal_count && next->event <= i; next++) {
			if (next->size != 0) {
				note_failure(&list, next);
			}
		}
		if (i == count) {
			break;
		}
		pool_event event = events[i];
		if (event.size == 0) {
			note_free(&list, event.block);
		} else {
			note_success(&list, sizes[event.block] == 0 ? POOL_NO_BLOCK : event.block, event.size, next);
		}
		sizes[event.block] = event.size;
	}
	for (size_t i = 0; i < list.count; i++) {
		list.requests[i].first->is_unserved = 1;
	}
}
