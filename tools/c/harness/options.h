/* Follows the options in the harness's duk_config.h: the virtual clock, unless they name a clock of their
 * own. */
#include "clock.h"

#if !defined(DUK_USE_DATE_GET_NOW)
#define DUK_USE_DATE_GET_NOW(ctx) harness_date_now()
#endif
#if !defined(DUK_USE_DATE_GET_LOCAL_TZOFFSET)
#define DUK_USE_DATE_GET_LOCAL_TZOFFSET(date) 0
#endif
#undef DUK_USE_GET_MONOTONIC_TIME_CLOCK_GETTIME
#undef DUK_USE_GET_MONOTONIC_TIME_WINDOWS_QPC
