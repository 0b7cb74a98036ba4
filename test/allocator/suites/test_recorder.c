#include "duk_alloc_recorder.h"
#include "fixture.h"
#include "suites.h"

static char text[512];
static int frees;

static void append(void *context, const char *line, size_t length) {
	CHECK(context == text && line[length - 1] == '\n');
	size_t end = strlen(text);
	memcpy(text + end, line, length);
	text[end + length] = 0;
}

/* The udata points to the address that the next call returns. */
static void *fake_alloc(void *udata, duk_size_t size) {
	return size == 0 ? NULL : (void *) *(uintptr_t *) udata;
}

static void *fake_realloc(void *udata, void *ptr, duk_size_t size) {
	(void) ptr;
	return fake_alloc(udata, size);
}

static void fake_free(void *udata, void *ptr) {
	frees += udata != NULL && ptr != NULL;
}

void test_recorder(void) {
	duk_pool_recorder recorder;
	uintptr_t address = 0x2000a0;
	void *udata =
		duk_alloc_recorder_init(&recorder, fake_alloc, fake_realloc, fake_free, &address, append, text);
	void *block = duk_alloc_recorded(udata, 10);

	CHECK((uintptr_t) block == address && duk_alloc_recorded(udata, 0) == NULL);
	address = 0;
	CHECK(duk_alloc_recorded(udata, 999) == NULL && duk_realloc_recorded(udata, block, 100) == NULL);
	address = 0xf;
	block = duk_realloc_recorded(udata, block, 9);
	duk_alloc_recorder_pause(&recorder, 1);
	duk_free_recorded(udata, duk_alloc_recorded(udata, 1));
	duk_alloc_recorder_pause(&recorder, 0);
	CHECK(duk_realloc_recorded(udata, block, 0) == NULL && duk_realloc_recorded(udata, NULL, 0) == NULL);
	duk_free_recorded(udata, block);
	duk_free_recorded(udata, NULL);
	CHECK(frees == 2);
	CHECK(strcmp(text, "A 0x2000a0 10\nA NULL 0\nA FAIL 999\nR 0x2000a0 -1 FAIL 100\nR 0x2000a0 -1 0xf 9\n"
	                   "R 0xf -1 NULL 0\nR NULL 0 NULL 0\nF 0xf -1\nF NULL 0\n") == 0);

	/* The longest line there is. */
	text[0] = '\0';
	address = UINTPTR_MAX;
	(void) duk_realloc_recorded(udata, (void *) address, SIZE_MAX);
	CHECK(strlen(text) == (sizeof(void *) == 4 ? 38 : 64));
}
