/* Remembers which lines of the user's scripts are behind an object of the heap, until that object is freed.
 */
#if !defined(HARNESS_ORIGINS_H_INCLUDED)
#define HARNESS_ORIGINS_H_INCLUDED

#include "places.h"

/* The calls that were under way at some moment, innermost first. */
typedef struct {
	place *calls;
	size_t count;
	size_t room;
} trace;

typedef struct origin {
	struct origin *next;
	const void *object;
	trace made_in; /* for an error: where it was thrown or created */
	unsigned long made_in_callback;
	int was_thrown;
	place queued_at;             /* for the callback of a timer or a job */
	struct await_line *awaiting; /* for a function that resumes an async function */
	size_t code_offset;          /* for a buffer that has bytecode: where that starts */
} origin;

/* NULL if nothing is known of the object. */
origin *find_origin(const void *object);
/* The object's record, which is empty if it is new. */
origin *origin_of(const void *object);
void forget_origin(const void *object);
/* Compaction has moved a block. */
void move_origin(const void *from, const void *to);

void add_call(trace *to, place call);

/* The line that polyfills work for while no function of the user is on the call stack.  It is the last line
 * that was seen in this callback, or else the line that queued the callback.
 */
extern place responsible_line;
extern unsigned long callbacks;

#endif
