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
