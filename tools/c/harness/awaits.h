/* Finds the lines whose `await` was reached but never resumed. */
#if !defined(HARNESS_AWAITS_H_INCLUDED)
#define HARNESS_AWAITS_H_INCLUDED

#include "places.h"

/* This function is being called.  It may be a bound one. */
void note_callee(const void *function);
/* A function has begun.  `caller` is the code that called it, or NULL.  `handlers`
 * are its first two arguments, each NULL unless it is an object.
 */
void note_call(const uint32_t *code, const uint32_t *caller, const void *const handlers[2]);
/* A function of the user returns from this line, or else the function that it called there in a tail call
 * does. */
void note_return(place where);

void report_awaits(void);

#endif
