/* Follows the options in the harness's duk_config.h.  The time zone of a device is UTC until firmware sets
 * it, and that of this computer must not count.
 */
#if !defined(DUK_USE_DATE_GET_LOCAL_TZOFFSET) && !defined(HARNESS_STACK_BYTES)
#define DUK_USE_DATE_GET_LOCAL_TZOFFSET(date) 0
#endif
