#include "sites.h"

#include <string.h>

#include "timeline.h"

/* A longer path is reported by its two ends. */
enum { FIRST_STEPS = 10, LAST_STEPS = 4 };

static block_kind kind_of(const block *counted) {
	if (counted->kind != KIND_VALUE_STACK && counted->origin->where.file == NULL) {
		return KIND_ENGINE;
	}
	return counted->is_from_compiler && counted->kind != KIND_STRINGS && counted->kind != KIND_VALUE_STACK
	           ? KIND_COMPILER
	           : (block_kind) counted->kind;
}

void tally_peak(void) {
	for (site *each = blocks.sites; each != NULL; each = each->next) {
		memset(each->at_peak, 0, sizeof(each->at_peak));
	}
	for (const block *each = blocks.live.next; each != &blocks.live; each = each->next) {
		amount *tally = &each->origin->at_peak[kind_of(each)];
		tally->bytes += each->bytes;
		tally->blocks++;
	}
}

static uint64_t distance_from_typical(const block *of) {
	uint64_t typical = (of->origin->first_birth + 2 * of->origin->last_birth) / 3;

	return of->birth > typical ? of->birth - typical : typical - of->birth;
}

/* A site's oldest block may be from start-up, and its newest in use; one between them shows what keeps them.
 */
static void tally_survivors(void) {
	for (const block *each = blocks.live.next; each != &blocks.live; each = each->next) {
		site *origin = each->origin;
		if (origin->blocks_at_end++ == 0 || each->birth < origin->first_birth) {
			origin->first_birth = each->birth;
		}
		if (each->birth > origin->last_birth) {
			origin->last_birth = each->birth;
		}
	}
	for (const block *each = blocks.live.next; each != &blocks.live; each = each->next) {
		site *origin = each->origin;
		if (origin->typical == NULL || distance_from_typical(each) < distance_from_typical(origin->typical)) {
			origin->typical = each;
		}
	}
}

static void add_step(step_type step, uintptr_t label) {
	const char type[] = {(char) step, '\0'};

	add_text(type);
	if (step == STEP_INDEX) {
		add_number((unsigned long) label);
	} else {
		add_text((const char *) label);
	}
}

/* From the block back to its root. */
static void report_path(const block *to) {
	unsigned long length = 0;
	unsigned long taken = 0;

	for (const block *each = to; each != NULL; each = each->holder) {
		length++;
	}
	begin_record("path");
	for (const block *each = to; each != NULL; each = each->holder, taken++) {
		if (taken < LAST_STEPS || length - taken <= FIRST_STEPS) {
			add_step((step_type) each->step, each->label);
		} else if (taken == LAST_STEPS) {
			add_step(STEP_INNER, (uintptr_t) "...");
		}
	}
}

void report_sites(void) {
	tally_survivors();
	for (const site *each = blocks.sites; each != NULL; each = each->next) {
		begin_record("site");
		add_place(each->where);
		add_wide_number(each->garbage_bytes);
		add_wide_number(each->garbage_blocks);
		add_number(each->blocks_at_end);
		add_wide_number(each->first_birth);
		begin_record("at_peak");
		for (int kind = 0; kind < KIND_COUNT; kind++) {
			add_wide_number(each->at_peak[kind].bytes);
			add_wide_number(each->at_peak[kind].blocks);
		}
		report_samples(BY_STEPS, each);
		report_samples(BY_CLOCK, each);
		report_path(each->typical);
	}
}
