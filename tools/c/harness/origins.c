#include "origins.h"

#include <stdlib.h>
#include <string.h>

#include "duk_pool_runtime.h"
#include "report.h"

enum { BUCKETS = 1021, FIRST_ROOM = 8 };

static origin *buckets[BUCKETS];
static origin *spare;

place responsible_line;

static origin **link_to(const void *object) {
	origin **link = &buckets[(uintptr_t) object % BUCKETS];

	while (*link != NULL && (*link)->object != object) {
		link = &(*link)->next;
	}
	return link;
}

origin *find_origin(const void *object) {
	return *link_to(object);
}

origin *origin_of(const void *object) {
	origin **link = link_to(object);

	if (*link == NULL) {
		origin *added = spare != NULL ? spare : (origin *) lasting_memory(sizeof(*added));
		spare = added->next;
		*added = (origin){.object = object, .made_in = {added->made_in.calls, 0, added->made_in.room}};
		*link = added;
	}
	return *link;
}

void forget_origin(const void *object) {
	origin **link = link_to(object);
	origin *forgotten = *link;

	if (forgotten != NULL) {
		*link = forgotten->next;
		forgotten->next = spare;
		spare = forgotten;
	}
}

void move_origin(const void *from, const void *to) {
	origin **link = link_to(from);
	origin *moved = *link;

	if (moved == NULL) {
		return;
	}
	*link = moved->next;
	moved->object = to;
	moved->next = NULL;
	forget_origin(to);
	*link_to(to) = moved;
	if (moved->code_offset != 0) {
		move_function((const uint32_t *) ((const char *) from + moved->code_offset),
		              (const uint32_t *) ((const char *) to + moved->code_offset));
	}
}

void add_call(trace *to, place call) {
	if (to->count == to->room) {
		to->room = 2 * to->room + FIRST_ROOM;
		place *calls = (place *) lasting_memory(to->room * sizeof(*calls));
		if (to->calls != NULL) {
			memcpy(calls, to->calls, to->count * sizeof(*calls));
			free(to->calls);
		}
		to->calls = calls;
	}
	to->calls[to->count++] = call;
}

/* duk_pool_timers.c is compiled to call this in place of duk__pool_new_task(). */
duk__pool_task *new_traced_task(duk_context *ctx) {
	place where = current_place(ctx);

	if (where.file != NULL) {
		origin_of(duk_get_heapptr(ctx, -1))->queued_at = where;
	}
	return duk__pool_new_task(ctx);
}

/* duk_pool_timers.c is compiled to call this in place of duk_push_heapptr(), just before the callback runs.
 */
duk_idx_t push_traced_callback(duk_context *ctx, void *callback) {
	const origin *known = find_origin(callback);

	responsible_line = known != NULL ? known->queued_at : NOWHERE;
	return duk_push_heapptr(ctx, callback);
}
