/* Old sizes are logged as -1, "unknown": the wrapped allocator need not keep them. */
#include "duk_alloc_recorder.h"

/* "R", two pointers in hex, "-1" and a size in decimal, with their separators. */
enum { DUK__LINE_BYTES = 16 + 4 * sizeof(void *) + 3 * sizeof(duk_size_t) };

static char *duk__put_text(char *at, const char *text) {
	while (*text != '\0') {
		*at++ = *text++;
	}
	return at;
}

static char *duk__put_number(char *at, uintptr_t number, unsigned int base) {
	for (uintptr_t rest = number; rest >= base; rest /= base) {
		at++;
	}
	char *end = at + 1;
	do {
		*at-- = "0123456789abcdef"[number % base];
		number /= base;
	} while (number != 0);
	return end;
}

static char *duk__put_pointer(char *at, uintptr_t address) {
	return address == 0 ? duk__put_text(at, " NULL") : duk__put_number(duk__put_text(at, " 0x"), address, 16);
}

static void duk__log(const duk_pool_recorder *recorder, char kind, uintptr_t old_address,
                     uintptr_t new_address, duk_size_t size) {
	char line[DUK__LINE_BYTES];
	char *at = line;

	if (recorder->duk__paused) {
		return;
	}
	*at++ = kind;
	if (kind != 'A') {
		at = duk__put_text(duk__put_pointer(at, old_address), old_address == 0 ? " 0" : " -1");
	}
	if (kind != 'F') {
		at = new_address == 0 && size != 0 ? duk__put_text(at, " FAIL") : duk__put_pointer(at, new_address);
		at = duk__put_number(duk__put_text(at, " "), size, 10);
	}
	*at++ = '\n';
	recorder->duk__write(recorder->duk__context, line, (size_t) (at - line));
}

void *duk_alloc_recorder_init(duk_pool_recorder *recorder, duk_pool_alloc_hook alloc_hook,
                              duk_pool_realloc_hook realloc_hook, duk_pool_free_hook free_hook, void *udata,
                              duk_pool_log_writer write, void *context) {
	recorder->udata = udata;
	recorder->duk__wrapper.no_start = NULL;
	recorder->duk__wrapper.realloc_hook = duk_realloc_recorded;
	recorder->duk__alloc = alloc_hook;
	recorder->duk__realloc = realloc_hook;
	recorder->duk__free = free_hook;
	recorder->duk__write = write;
	recorder->duk__context = context;
	recorder->duk__paused = 0;
	return recorder;
}

void duk_alloc_recorder_pause(duk_pool_recorder *recorder, int paused) {
	recorder->duk__paused = paused;
}

void *duk_alloc_recorded(void *udata, duk_size_t size) {
	const duk_pool_recorder *recorder = (const duk_pool_recorder *) udata;
	void *block = recorder->duk__alloc(recorder->udata, size);

	duk__log(recorder, 'A', 0, (uintptr_t) block, size);
	return block;
}

void *duk_realloc_recorded(void *udata, void *ptr, duk_size_t size) {
	const duk_pool_recorder *recorder = (const duk_pool_recorder *) udata;
	uintptr_t old_address = (uintptr_t) ptr;
	void *block = recorder->duk__realloc(recorder->udata, ptr, size);

	duk__log(recorder, 'R', old_address, (uintptr_t) block, size);
	return block;
}

#if defined(DUK_ALLOC_POOL_COMPACT)
void duk__recorder_log_move(void *udata, void *from, void *to, size_t bytes) {
	duk__log((const duk_pool_recorder *) udata, 'R', (uintptr_t) from, (uintptr_t) to, bytes);
}
#endif

void duk_free_recorded(void *udata, void *ptr) {
	const duk_pool_recorder *recorder = (const duk_pool_recorder *) udata;

	duk__log(recorder, 'F', (uintptr_t) ptr, 0, 0);
	recorder->duk__free(recorder->udata, ptr);
}
