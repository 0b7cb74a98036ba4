/* Wraps any three hooks and writes Duktape's allocation log through a callback.
 * It uses no stdio and no heap, so the callback can be a UART.
 *
 *   duk_alloc_recorder_init(&recorder, duk_alloc_pool, duk_realloc_pool, duk_free_pool, udata,
 *                           uart_write, NULL);
 *   duk_create_heap(duk_alloc_recorded, duk_realloc_recorded, duk_free_recorded, &recorder, NULL);
 */
#if !defined(DUK_ALLOC_RECORDER_H_INCLUDED)
#define DUK_ALLOC_RECORDER_H_INCLUDED

#include "duk_alloc_wrapper.h"

#if defined(__cplusplus)
extern "C" {
#endif

typedef void *(*duk_pool_alloc_hook)(void *udata, duk_size_t size);
typedef void *(*duk_pool_realloc_hook)(void *udata, void *ptr, duk_size_t size);
typedef void (*duk_pool_free_hook)(void *udata, void *ptr);

/* Gets one whole line, with its newline and without a NUL.  Must not call the recorded hooks. */
typedef void (*duk_pool_log_writer)(void *context, const char *line, size_t length);

typedef struct {
	void *udata; /* of the wrapped hooks */
	duk__pool_wrapper duk__wrapper;
	duk_pool_alloc_hook duk__alloc;
	duk_pool_realloc_hook duk__realloc;
	duk_pool_free_hook duk__free;
	duk_pool_log_writer duk__write;
	void *duk__context;
	int duk__paused;
} duk_pool_recorder;

/* Returns the udata for the hooks below, which is `recorder`. */
void *duk_alloc_recorder_init(duk_pool_recorder *recorder, duk_pool_alloc_hook alloc_hook,
                              duk_pool_realloc_hook realloc_hook, duk_pool_free_hook free_hook, void *udata,
                              duk_pool_log_writer write, void *context);

/* While paused, calls pass through unlogged.  Read a log with such a gap with --keep-going. */
void duk_alloc_recorder_pause(duk_pool_recorder *recorder, int paused);

void *duk_alloc_recorded(void *udata, duk_size_t size);
void *duk_realloc_recorded(void *udata, void *ptr, duk_size_t size);
void duk_free_recorded(void *udata, void *ptr);

#if defined(DUK_ALLOC_POOL_COMPACT)
/* Private to the runtime.  To a log, a block that compaction has moved was reallocated. */
void duk__recorder_log_move(void *udata, void *from, void *to, size_t bytes);
#endif

#if defined(__cplusplus)
}
#endif

#endif /* DUK_ALLOC_RECORDER_H_INCLUDED */
