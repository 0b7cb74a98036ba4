/* Breadth first, so that each path is a shortest one.  The ring of live blocks is also the queue. */
#include "snapshot.h"

#include "graph.h"

enum { WORK_OF_A_BLOCK = 4 };

static uint32_t snapshot;
static uint32_t work;
static const block *holder;
static int is_discarding;

static block *reach(const void *address, step_type step, uintptr_t label) {
	block *found = block_at(address);

	work++;
	if (found == NULL || found->snapshot == snapshot) {
		return NULL;
	}
	if (found->is_garbage) {
		/* A string that was made again, or an object that its finalizer gets. */
		set_garbage(found, 0);
	}
	found->snapshot = snapshot;
	found->holder = holder;
	found->step = (uint8_t) step;
	found->label = label;
	move_to_end(&blocks.live, found);
	return found;
}

void reach_value(const void *address, step_type step, uintptr_t label) {
	block *found = reach(address, step, label);

	if (found != NULL) {
		found->is_value = 1;
	}
}

void reach_plain_block(const void *address, const char *name) {
	(void) reach(address, STEP_INNER, (uintptr_t) name);
}

void reach_part(const void *address, block_kind kind) {
	block *found = is_discarding ? block_at(address) : reach(address, STEP_PART, 0);

	if (found != NULL) {
		found->kind = (uint8_t) kind;
		set_garbage(found, is_discarding);
	}
}

static void reach_from(root_rank rank) {
	block *done = blocks.live.previous;

	holder = NULL;
	reach_roots(rank);
	while ((done = done->next) != &blocks.live) {
		if (done->is_value) {
			holder = done;
			done->kind = (uint8_t) reach_parts(done->address);
			work += WORK_OF_A_BLOCK + reach_references(done->address);
		}
	}
}

/* Duktape lists objects and buffers newest first.  One that a finalizer ran for goes to the front again. */
static void flag_new_values(uint32_t new_blocks) {
	for (const void *value = next_listed_value(NULL); value != NULL; value = next_listed_value(value)) {
		block *found = block_at(value);
		if (new_blocks > 0) {
			new_blocks--;
		} else if (found->is_value) {
			return;
		}
		found->is_value = 1;
		work++;
	}
}

/* What is neither a value nor a part of one is in the hands of C code, and stays live. */
static void discard(block *unreached) {
	is_discarding = 1;
	while (unreached->next != unreached) {
		block *each = unreached->next;
		if (each->is_value || is_interned(each->address, each->bytes)) {
			set_garbage(each, 1);
			(void) reach_parts(each->address);
		} else {
			each->holder = NULL;
			each->step = STEP_INNER;
			each->label = (uintptr_t) "native code";
			move_to_end(&blocks.live, each);
		}
	}
	is_discarding = 0;
}

uint32_t take_snapshot(uint32_t new_blocks) {
	static block unreached;

	snapshot++;
	work = 0;
	unreached.previous = unreached.next = &unreached;
	move_to_end(&blocks.live, &unreached);
	leave_ring(&blocks.live);
	for (root_rank rank = 0; rank < ROOT_RANKS; rank++) {
		reach_from(rank);
	}
	if (unreached.next != &unreached) {
		flag_new_values(new_blocks < blocks.live_blocks ? new_blocks : blocks.live_blocks);
		discard(&unreached);
	}
	return work;
}
