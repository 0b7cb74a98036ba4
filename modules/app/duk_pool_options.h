/* Follows the options in duk_config.h: Date and performance read the runtime's clock, unless an option names
 * another.
 */
double duk__pool_date_now(void);
double duk__pool_performance_now(void);

#if !defined(DUK_USE_DATE_GET_NOW)
#define DUK_USE_DATE_GET_NOW(ctx) duk__pool_date_now()
#if !defined(DUK_USE_GET_MONOTONIC_TIME)
#define DUK_USE_GET_MONOTONIC_TIME(ctx) duk__pool_performance_now()
#endif
#endif

/* In newlib-nano, formatting and time zones need malloc(), and abort() needs system calls.  The engine uses
 * the duk_pool_nano_*.c files instead, so that a firmware links without stubs.
 */
#if defined(_NANO_FORMATTED_IO) && !defined(__PICOLIBC__) && !defined(ESP_PLATFORM)
#define DUK__POOL_NANO
int duk__pool_vsnprintf(char *buffer, size_t size, const char *format, va_list values);
int duk__pool_snprintf(char *buffer, size_t size, const char *format, ...);
__attribute__((noreturn)) void duk__pool_abort(void);
int32_t duk__pool_zone_offset(const char *zone, double time_ms);

#undef DUK_VSNPRINTF
#define DUK_VSNPRINTF duk__pool_vsnprintf
#undef DUK_SNPRINTF
#define DUK_SNPRINTF duk__pool_snprintf
#undef DUK_SPRINTF
#define DUK_SPRINTF(buffer, ...) duk__pool_snprintf((buffer), INT_MAX, __VA_ARGS__)
/* Duktape scans nothing but a pointer. */
#undef DUK_SSCANF
#define DUK_SSCANF(text, format, pointer) (*(pointer) = (void *) strtoul((text), NULL, 16))
#undef DUK_ABORT
#define DUK_ABORT duk__pool_abort
#if defined(DUK_USE_HEAPPTR16)
/* Duktape's default heap cannot work with compressed pointers. */
#undef DUK_ANSI_MALLOC
#define DUK_ANSI_MALLOC(size) ((void) (size), NULL)
#undef DUK_ANSI_REALLOC
#define DUK_ANSI_REALLOC(block, size) ((void) (block), (void) (size), NULL)
#undef DUK_ANSI_FREE
#define DUK_ANSI_FREE(block) ((void) (block))
#endif
#if !defined(DUK_USE_DATE_GET_LOCAL_TZOFFSET)
#undef DUK_USE_DATE_TZO_GMTIME
#define DUK_USE_DATE_GET_LOCAL_TZOFFSET(time_ms) duk__pool_zone_offset(getenv("TZ"), (time_ms))
#endif
#endif
