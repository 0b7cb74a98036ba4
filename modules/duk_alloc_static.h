/* Allocators declared with their storage.  Each is independent of the others,
 * and none becomes the compressed heap.
 *
 *   static DUK_POOL_BLOCKS(8, 1500) packets;
 *   void *udata = DUK_POOL_INIT_BLOCKS(&packets);
 */
#if !defined(DUK_ALLOC_STATIC_H_INCLUDED)
#define DUK_ALLOC_STATIC_H_INCLUDED

#include "duk_alloc_pool.h"

#if defined(__cplusplus)
extern "C" {
#endif

/* The block size that serves requests of `size` bytes. */
#define DUK__POOL_BLOCK_SIZE(size)                                                                           \
	((((size) < sizeof(void *) ? sizeof(void *) : (size)) + DUK_POOL_ALIGNMENT - 1) / DUK_POOL_ALIGNMENT *   \
	 DUK_POOL_ALIGNMENT)

/* A type that holds exactly `count` blocks of at least `size` bytes, and their state.
 * The padding lets the blocks be aligned up on ABIs that align no type to 8.
 */
#define DUK_POOL_BLOCKS(count, size)                                                                         \
	struct {                                                                                                 \
		duk_pool_global global;                                                                              \
		duk_pool_state duk__state;                                                                           \
		char duk__blocks[count][DUK__POOL_BLOCK_SIZE(size) + DUK__POOL_GUARD_BYTES];                         \
		char duk__padding[4];                                                                                \
	}

/* Takes the address of a DUK_POOL_BLOCKS and returns its udata, with every block free. */
#define DUK_POOL_INIT_BLOCKS(pool)                                                                           \
	duk__pool_init_blocks((char *) (pool)->duk__blocks, sizeof((pool)->duk__blocks),                         \
	                      sizeof((pool)->duk__blocks[0]), &(pool)->duk__state, &(pool)->global)

static inline void *duk__pool_init_blocks(char *blocks, size_t bytes, size_t stride, duk_pool_state *state,
                                          duk_pool_global *global) {
	duk_pool_config config = {(unsigned int) stride - DUK__POOL_GUARD_BYTES, 1, 0};
	char *aligned = blocks + (0u - (uintptr_t) blocks) % DUK_POOL_ALIGNMENT;

	return duk_alloc_pool_init_uncompressed(aligned, bytes, &config, state, 1, global);
}

enum { DUK_POOL_MAX_EVEN_SIZES = 32 };

/* Gives each of up to DUK_POOL_MAX_EVEN_SIZES block sizes, in any order, an equal share of the region's
 * bytes. Sizes are rounded up to the alignment.  `states` has one entry a size. Returns NULL, as
 * duk_alloc_pool_init() does, also if a size is 0 or the shares hold no block.
 */
static inline void *duk_alloc_pool_init_even(char *region, size_t size, const unsigned int *block_sizes,
                                             duk_pool_state *states, int count, duk_pool_global *global) {
	duk_pool_config configs[DUK_POOL_MAX_EVEN_SIZES];
	unsigned int largest = 0;

	if (block_sizes == NULL || count <= 0 || count > DUK_POOL_MAX_EVEN_SIZES) {
		return NULL;
	}
	for (int i = 0; i < count; i++) {
		duk_pool_config row = {(unsigned int) DUK__POOL_BLOCK_SIZE(block_sizes[i]), 1, 0};
		int at = i;
		if (block_sizes[i] == 0 || row.size < block_sizes[i]) {
			return NULL;
		}
		for (; at > 0 && configs[at - 1].size > row.size; at--) {
			configs[at] = configs[at - 1];
		}
		configs[at] = row;
		largest = row.size > largest ? row.size : largest;
	}
	for (int i = 0; i < count; i++) {
		/* Shares start where every size has a block. */
		configs[i].b = largest;
	}
	return duk_alloc_pool_init_uncompressed(region, size, configs, states, count, global);
}

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_STATIC_H_INCLUDED */
