/* Drives the fixture's heap beside a model of what must be true of it. */
#if !defined(TEST_SHADOW_H_INCLUDED)
#define TEST_SHADOW_H_INCLUDED

#include <stddef.h>

enum { SHADOW_SLOTS = 256 };

/* The heap must be freshly set up on `bytes` from `start`. */
void shadow_begin(const char *start, size_t bytes);
/* Gives a slot's block a new size, by alloc, realloc or free; `variant` picks among equivalent calls. */
void shadow_call(unsigned int slot, size_t size, unsigned int variant);
/* Compares the check, the walk and the statistics with the model. */
void shadow_audit(void);
/* Frees everything, and requires the heap to be as it began. */
void shadow_end(void);

#endif
