#include "blocks.h"

enum { SITE_BUCKETS = 1024, REGION_BYTES_PER_BUCKET = 32 };

block_table blocks;

static site *site_buckets[SITE_BUCKETS];
static block *spare_blocks;

void open_block_table(size_t region_bytes) {
	size_t buckets = 1;

	while (buckets < region_bytes / REGION_BYTES_PER_BUCKET) {
		buckets *= 2;
	}
	blocks.buckets = (block **) lasting_memory(buckets * sizeof(block *));
	blocks.bucket_mask = buckets - 1;
	blocks.live.previous = blocks.live.next = &blocks.live;
}

site *site_at(place where) {
	site **bucket = &site_buckets[((uintptr_t) where.function + where.line) % SITE_BUCKETS];
	site *found = *bucket;

	for (; found != NULL; found = found->next_in_bucket) {
		if (found->where.line == where.line && found->where.file == where.file &&
		    found->where.function == where.function) {
			return found;
		}
	}
	found = (site *) lasting_memory(sizeof(*found));
	found->where = where;
	found->next = blocks.sites;
	found->next_in_bucket = *bucket;
	blocks.site_count++;
	return blocks.sites = *bucket = found;
}

block *enter_block(const void *address, size_t bytes, site *origin) {
	block *entered = spare_blocks != NULL ? spare_blocks : (block *) lasting_memory(sizeof(*entered));
	block **bucket = bucket_for(address);

	spare_blocks = entered->next_in_bucket;
	entered->next_in_bucket = *bucket;
	*bucket = entered->previous = entered->next = entered;
	entered->address = address;
	entered->origin = origin;
	entered->bytes = (uint32_t) bytes;
	entered->snapshot = 0;
	entered->is_value = entered->is_garbage = 0;
	/* So it stays if no value owns it, as with what a native takes from duk_alloc(). */
	entered->kind = KIND_BUFFERS;
	move_to_end(&blocks.live, entered);
	blocks.live_bytes += entered->bytes;
	blocks.live_blocks++;
	return entered;
}

void remove_block(block *freed, int is_collected) {
	block **link = bucket_for(freed->address);

	if (freed->is_garbage && is_collected) {
		blocks.garbage_bytes -= freed->bytes;
	} else {
		set_garbage(freed, 0);
		leave_ring(freed);
		blocks.live_bytes -= freed->bytes;
		blocks.live_blocks--;
	}
	while (*link != freed) {
		link = &(*link)->next_in_bucket;
	}
	*link = freed->next_in_bucket;
	freed->next_in_bucket = spare_blocks;
	spare_blocks = freed;
}

void set_garbage(block *changed, int is_garbage) {
	if (changed->is_garbage == is_garbage) {
		return;
	}
	int64_t count = is_garbage ? 1 : -1;
	int64_t bytes = count * changed->bytes;

	changed->is_garbage = (uint8_t) is_garbage;
	changed->origin->garbage_blocks += (uint64_t) count;
	changed->origin->garbage_bytes += (uint64_t) bytes;
	blocks.garbage_bytes += (uint32_t) bytes;
	blocks.live_bytes -= (uint32_t) bytes;
	blocks.live_blocks -= (uint32_t) count;
	if (is_garbage) {
		leave_ring(changed);
	} else {
		move_to_end(&blocks.live, changed);
	}
}

void add_wide_number(uint64_t number) {
	char digits[24];
	char *first = digits + sizeof(digits) - 1;

	*first = '\0';
	do {
		*--first = (char) ('0' + number % 10);
		number /= 10;
	} while (number != 0);
	add_text(first);
}
