/* A hash map from non-zero 64-bit keys to 64-bit values.  All zero is an empty map. */
#if !defined(POOL_NUMBER_MAP_H_INCLUDED)
#define POOL_NUMBER_MAP_H_INCLUDED

#include <stddef.h>
#include <stdint.h>

typedef struct {
	uint64_t key; /* 0: unused */
	uint64_t value;
} map_entry;

typedef struct {
	map_entry *entries;
	size_t capacity;
	size_t count;
} number_map;

/* Entries move when the map changes. */
map_entry *map_find(const number_map *map, uint64_t key);
/* Finds the entry or adds it with value 0.  NULL when out of memory. */
map_entry *map_add(number_map *map, uint64_t key);
void map_remove(number_map *map, map_entry *entry);
void map_clear(number_map *map);

#endif
