/* A firmware on newlib-nano with no start-up files and no system calls.  It prints through the emulator.
 *
 * With USES_LIBRARY, it has a heap for the C library, and compares the engine's formats and time zones with
 * the library's.
 */
#include <time.h>

#include "duk_pool_app.h"

enum { WRITE_CHARACTER = 3, EXIT = 0x18, EXIT_IS_NORMAL = 0x20026, HEAP_BYTES = 0x8000 };

static void ask_emulator(int operation, uintptr_t argument) {
	__asm__ volatile("mov r0, %0; mov r1, %1; bkpt 0xab"
	                 :
	                 : "r"(operation), "r"(argument)
	                 : "r0", "r1", "memory");
}

static void write_text(const char *text, size_t length) {
	for (size_t i = 0; i < length; i++) {
		ask_emulator(WRITE_CHARACTER, (uintptr_t) &text[i]);
	}
}

static void write_line(const char *text) {
	write_text(text, strlen(text));
	write_text("\n", 1);
}

static void on_fatal(void *udata, const char *message) {
	(void) udata;
	write_line(message);
	ask_emulator(EXIT, EXIT_IS_NORMAL);
}

static double time_of_day(void) {
	return 1782864000000.0; /* 2026-07-01T00:00:00Z */
}

#if defined(USES_LIBRARY)
void *_sbrk(ptrdiff_t bytes) {
	static double heap[HEAP_BYTES / sizeof(double)];
	static char *end = (char *) heap;

	return (end += bytes) - bytes;
}

static void compare_format(const char *format, ...) {
	char ours[24], theirs[24];
	va_list values, again;

	va_start(values, format);
	va_copy(again, values);
	if (duk__pool_vsnprintf(ours, sizeof(ours), format, values) !=
	        vsnprintf(theirs, sizeof(theirs), format, again) ||
	    strcmp(ours, theirs) != 0) {
		write_line(format);
		write_line(ours);
		write_line(theirs);
	}
	va_end(values);
	va_end(again);
}

static void compare_formats(void) {
	static const char *const of_integers[] = {"%d",  "%+07ld", "%-5d|", "% d",   "%.3i", "%8.3u",
	                                          "%#x", "%02X",   "%o",    "%08lx", "%.0d", "100%% %hu"};
	static const char *const of_floats[] = {"%f",   "%.0f", "%08.2f", "%-9.1f|", "%+e",
	                                        "%.0E", "%g",   "%.3g",   "%.17g"};
	static const int integers[] = {0, 7, -42, 65535, INT_MAX, INT_MIN};
	static const double floats[] = {0, 0.125, -2.5, 99.9999, 1e-4, 1e-5, 123456789, 1e6, 1e300};

	for (size_t i = 0; i < sizeof(of_integers) / sizeof(of_integers[0]); i++) {
		for (size_t j = 0; j < sizeof(integers) / sizeof(integers[0]); j++) {
			compare_format(of_integers[i], strchr(of_integers[i], 'h') ? integers[j] & 0xffff : integers[j]);
		}
	}
	for (size_t i = 0; i < sizeof(of_floats) / sizeof(of_floats[0]); i++) {
		for (size_t j = 0; j < sizeof(floats) / sizeof(floats[0]); j++) {
			compare_format(of_floats[i], floats[j]);
		}
	}
	compare_format("%5s|%-4.2s|%.*s|%*c", "ab", "cde", 1, "fg", -3, 'h');
	compare_format("%p %s", (void *) floats, "is longer than the buffer");
	compare_format("%f %g", -INFINITY, NAN);
}

static void compare_zones(void) {
	static const char *const zones[] = {"UTC0",
	                                    "IST-5:30",
	                                    "CET-1CEST,M3.5.0,M10.5.0/3",
	                                    "EST5EDT",
	                                    "LHST-10:30LHDT-11,M10.1.0,M4.1.0",
	                                    "AAA3BBB,J60/1:30,300"};
	enum { HALF_AN_HOUR = 1800, START_OF_2028 = 1830297600, DAY = 86400 };

	for (size_t i = 0; i < sizeof(zones) / sizeof(zones[0]); i++) {
		setenv("TZ", zones[i], 1);
		for (time_t now = START_OF_2028 - DAY; now < START_OF_2028 + 367 * DAY; now += HALF_AN_HOUR) {
			const struct tm *local = localtime(&now);
			time_t ours = now + duk__pool_zone_offset(zones[i], 1000.0 * (double) now);
			if (ours % DAY != 3600 * local->tm_hour + 60 * local->tm_min) {
				write_line(zones[i]);
				break;
			}
		}
	}
	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
}
#endif

/* The emulator loads the data, and its memory starts as zeros. */
void reset(void) {
	static const duk_pool_board board = {
		.write = write_text, .time_of_day = time_of_day, .on_fatal = on_fatal};
#if defined(USES_LIBRARY)
	compare_formats();
	compare_zones();
#endif
	duk_context *ctx = duk_pool_start(&board);

	duk_pool_run(ctx, "local_time.js");
	(void) duk_pool_poll(ctx);
	write_line(duk_push_sprintf(ctx, "pin %d", 4));
	(void) duk_throw(ctx);
}

__attribute__((section(".vectors"))) const struct {
	uintptr_t stack;
	void (*reset)(void);
} vectors = {0x22000000, reset};
