/* Every file of the folder and of the firmware sees duktape.h, so all agree on whether the heap is compacted. */

//@ find
#define DUKTAPE_H_INCLUDED
//@ after
#define DUK_ALLOC_POOL_COMPACT
