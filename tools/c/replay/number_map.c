/* Linear probing, at most half full; removal closes the gap, so there are no tombstones. */
#include "number_map.h"

#include <stdlib.h>

static size_t home_of(const number_map *map, uint64_t key) {
	return (size_t) (key * 0x9e3779b97f4a7c15u >> 32) & (map->capacity - 1);
}

static map_entry *probe(const number_map *map, uint64_t key) {
	size_t i = home_of(map, key);

	while (map->entries[i].key != 0 && map->entries[i].key != key) {
		i = (i + 1) & (map->capacity - 1);
	}
	return &map->entries[i];
}

static int grow(number_map *map) {
	number_map larger = {NULL, map->capacity == 0 ? 1024 : map->capacity * 2, map->count};

	larger.entries = (map_entry *) calloc(larger.capacity, sizeof(map_entry));
	if (larger.entries == NULL) {
		return 0;
	}
	for (size_t i = 0; i < map->capacity; i++) {
		if (map->entries[i].key != 0) {
			*probe(&larger, map->entries[i].key) = map->entries[i];
		}
	}
	free(map->entries);
	*map = larger;
	return 1;
}

map_entry *map_find(const number_map *map, uint64_t key) {
	map_entry *entry = map->count == 0 ? NULL : probe(map, key);
	return entry != NULL && entry->key != 0 ? entry : NULL;
}

map_entry *map_add(number_map *map, uint64_t key) {
	if (map->count * 2 >= map->capacity && !grow(map)) {
		return NULL;
	}
	map_entry *entry = probe(map, key);
	if (entry->key == 0) {
		entry->key = key;
		entry->value = 0;
		map->count++;
	}
	return entry;
}

void map_remove(number_map *map, map_entry *entry) {
	size_t mask = map->capacity - 1;
	size_t gap = (size_t) (entry - map->entries);

	for (size_t i = (gap + 1) & mask; map->entries[i].key != 0; i = (i + 1) & mask) {
		if (((i - home_of(map, map->entries[i].key)) & mask) >= ((i - gap) & mask)) {
			map->entries[gap] = map->entries[i];
			gap = i;
		}
	}
	map->entries[gap].key = 0;
	map->count--;
}

void map_clear(number_map *map) {
	number_map empty = {NULL, 0, 0};

	free(map->entries);
	*map = empty;
}
