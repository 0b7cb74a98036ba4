#if !defined(_POSIX_C_SOURCE)
#define _POSIX_C_SOURCE 200809L
#endif

#include "duk_alloc_posix.h"

#include <time.h>

static void duk__posix_lock(void *context) {
	(void) pthread_mutex_lock(&((duk_pool_posix *) context)->mutex);
}

static void duk__posix_unlock(void *context) {
	(void) pthread_mutex_unlock(&((duk_pool_posix *) context)->mutex);
}

/* An invalid deadline counts as passed; calling again would only spin. */
static int duk__posix_wait(void *context, const void *deadline) {
	duk_pool_posix *posix = (duk_pool_posix *) context;

	if (deadline == NULL) {
		return pthread_cond_wait(&posix->changed, &posix->mutex) == 0;
	}
	return pthread_cond_timedwait(&posix->changed, &posix->mutex, (const struct timespec *) deadline) == 0;
}

static void duk__posix_wake_all(void *context) {
	(void) pthread_cond_broadcast(&((duk_pool_posix *) context)->changed);
}

const duk_pool_port duk_pool_posix_port = {duk__posix_lock, duk__posix_unlock, duk__posix_wait,
                                           duk__posix_wake_all};

static int duk__init_condition(pthread_cond_t *condition) {
	pthread_condattr_t attributes;
	int error = pthread_condattr_init(&attributes);

	if (error == 0) {
		error = pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
		error = error != 0 ? error : pthread_cond_init(condition, &attributes);
		(void) pthread_condattr_destroy(&attributes);
	}
	return error;
}

int duk_alloc_posix_init(duk_pool_posix *posix) {
	int error = pthread_mutex_init(&posix->mutex, NULL);

	if (error == 0 && (error = duk__init_condition(&posix->changed)) != 0) {
		(void) pthread_mutex_destroy(&posix->mutex);
	}
	return error;
}

void duk_alloc_posix_destroy(duk_pool_posix *posix) {
	(void) pthread_cond_destroy(&posix->changed);
	(void) pthread_mutex_destroy(&posix->mutex);
}
