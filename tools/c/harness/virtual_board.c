#include "virtual_board.h"

#include <stdio.h>
#include <string.h>

#include "harness.h"

/* 2026-01-01T00:00:00Z */
#define START_DATE_MS 1767225600000.0
/* So that every run of half a minute sees the counter wrap. */
#define START_COUNTER_MS 0xffff8000u

enum { MAX_KEPT_BYTES = 1 << 20, LAST_LINES = 5, LAST_LINE_BYTES = 200 };
/* A loop that polls the clock must end.  After FREE_READS without a sleep, a reading takes 1 ms, and that
 * doubles after each POLLING_READS, up to about a minute.
 */
enum { FREE_READS = 100, POLLING_READS = 10000, MAX_DOUBLINGS = 16 };

static FILE *kept_output;
static uint32_t output_digest = DIGEST_START;
static unsigned long output_bytes;

static char last_lines[LAST_LINES + 1][LAST_LINE_BYTES + 1];
static unsigned long line_count;

static double now_ms;
static unsigned long reads_since_sleep;
static int has_read_clock;

/* Keeps the start of each of the last lines, to show with an error. */
static void remember(const char *text, size_t length) {
	static size_t column;

	for (size_t i = 0; i < length; i++) {
		if (text[i] == '\n') {
			last_lines[line_count++ % (LAST_LINES + 1)][column] = '\0';
			column = 0;
		} else if (column < LAST_LINE_BYTES) {
			last_lines[line_count % (LAST_LINES + 1)][column++] = text[i];
		}
	}
}

static void report_last_lines(void) {
	for (unsigned long line = line_count > LAST_LINES ? line_count - LAST_LINES : 0; line < line_count;
	     line++) {
		begin_record("printed");
		add_text(last_lines[line % (LAST_LINES + 1)]);
	}
}

static void show(const char *text, size_t length) {
	if (fwrite(text, 1, length, stdout) != length || (text[length - 1] == '\n' && fflush(stdout) != 0)) {
		give_up("cannot show the output");
	}
}

/* Leaves out the number in a traceback's "duk_js_call.c:1440", which changes to the engine move. */
static void digest_and_keep(const char *text, size_t length) {
	int is_in_c_line = 0;

	for (size_t i = 0; i < length; i++) {
		is_in_c_line |= i >= 3 && memcmp(text + i - 3, ".c:", 3) == 0;
		is_in_c_line &= text[i] >= '0' && text[i] <= '9';
		if (is_in_c_line) {
			continue;
		}
		output_digest = digested(output_digest, (unsigned char) text[i]);
		if (kept_output != NULL && output_bytes < MAX_KEPT_BYTES) {
			(void) fputc(text[i], kept_output);
		}
		output_bytes++;
	}
}

static void emit(const char *text, size_t length) {
	digest_and_keep(text, length);
	remember(text, length);
	if (job.shows_output) {
		show(text, length);
	}
}

double elapsed_ms(void) {
	return now_ms;
}

void sleep_ms(double duration) {
	now_ms += duration;
	reads_since_sleep = 0;
}

static uint32_t counter_ms(void) {
	return START_COUNTER_MS + (uint32_t) (uint64_t) now_ms;
}

/* With an odd seed every reading takes time, as on a slow CPU. */
static void count_reading(void) {
	unsigned long doublings = reads_since_sleep / POLLING_READS;

	has_read_clock = 1;
	/* A main loop that polls for ever has done its work once the time to run is over. */
	if (doublings > 0 && job.run_for_ms != 0 && now_ms > job.run_for_ms) {
		end_run("finished");
	}
	if (++reads_since_sleep > FREE_READS || job.seed % 2 == 1) {
		now_ms += (double) (1UL << (doublings < MAX_DOUBLINGS ? doublings : MAX_DOUBLINGS));
	}
}

static double time_of_day(void) {
	count_reading();
	return START_DATE_MS + now_ms;
}

/* engine.c is compiled to call this in place of duk__pool_performance_now(). */
double counted_performance_now(void) {
	count_reading();
	return duk__pool_performance_now();
}

static void on_error(const char *file, int line, const char *message) {
	report_uncaught(file, line, message);
	report_last_lines();
	end_run("threw");
}

static void on_fatal(void *udata, const char *message) {
	(void) udata;
	begin_record("fatal");
	add_text(message);
	end_run("fatal");
}

const duk_pool_board *open_board(void) {
	static duk_pool_board board = {.write = emit,
	                               .milliseconds = counter_ms,
	                               .time_of_day = time_of_day,
	                               .on_error = on_error,
	                               .on_fatal = on_fatal};

	if (job.output_path != NULL && (kept_output = fopen(job.output_path, "wb")) == NULL) {
		give_up("cannot write the output");
	}
	board.seed = (uint32_t) job.seed + 1;
	return &board;
}

void close_board(void) {
	report_figure("read_clock", (unsigned long) has_read_clock);
	report_figure("output_bytes", output_bytes);
	report_figure("output_digest", output_digest);
	if (kept_output != NULL && (ferror(kept_output) | fclose(kept_output)) != 0) {
		give_up("cannot write the output");
	}
}
