/* Stands for a compiler under wine, where none runs.  It leaves its folder and arguments in the folder that
 * OUTSIDE_WINE names, and waits until test/support/wine.py has run the compiler of that name outside. */
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

/* The linter runs where there are no headers of Windows. */
#if defined(_WIN32)
#include <windows.h>

enum { PATH_LENGTH = 1024, POLL_MILLISECONDS = 20 };

static const wchar_t *own_file(wchar_t *path, const wchar_t *suffix) {
	swprintf(path, PATH_LENGTH, L"%ls\\%lu.%ls", _wgetenv(L"OUTSIDE_WINE"), GetCurrentProcessId(), suffix);
	return path;
}

static void put_word(const wchar_t *word, FILE *file) {
	fwrite(word, sizeof *word, wcslen(word) + 1, file);
}

int wmain(int count, wchar_t **arguments) {
	wchar_t path[PATH_LENGTH];
	wchar_t draft[PATH_LENGTH];
	FILE *file = _wfopen(own_file(draft, L"draft"), L"wb");
	int status;

	if (file == NULL) {
		return EXIT_FAILURE;
	}
	put_word(_wgetcwd(path, PATH_LENGTH), file);
	for (int i = 0; i < count; i++) {
		put_word(arguments[i], file);
	}
	fclose(file);
	_wrename(draft, own_file(path, L"request"));

	/* One byte of exit status, then the messages. */
	while ((file = _wfopen(own_file(path, L"reply"), L"rb")) == NULL) {
		Sleep(POLL_MILLISECONDS);
	}
	status = fgetc(file);
	for (int byte = fgetc(file); byte != EOF; byte = fgetc(file)) {
		fputc(byte, stderr);
	}
	fclose(file);
	_wremove(path);
	return status;
}
#endif
