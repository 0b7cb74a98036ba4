/* The time zone for the engine on newlib-nano, whose own localtime() needs malloc().
 *
 * It reads the same variable TZ, in the form of POSIX, such as "CET-1CEST,M3.5.0,M10.5.0/3".
 */
#include "duktape.h"

#if defined(DUK__POOL_NANO)
enum { DUK__HOUR = 3600, DUK__DAY = 24 * DUK__HOUR, DUK__THURSDAY = 4 };

/* Returns false if there is no name. */
static int duk__skip_name(const char **text) {
	size_t length = **text == '<' ? strcspn(*text, ">") : strcspn(*text, "0123456789+-,");

	*text += length + ((*text)[length] == '>');
	return length > 0;
}

static int duk__skip(const char **text, char wanted) {
	int is_there = **text == wanted;

	*text += is_there;
	return is_there;
}

static int32_t duk__read_number(const char **text) {
	int32_t number = 0;

	for (; **text >= '0' && **text <= '9'; ++*text) {
		number = number % 1000 * 10 + **text - '0';
	}
	return number;
}

/* Reads [+|-]hh[:mm[:ss]], and returns it in seconds. */
static int32_t duk__read_time(const char **text) {
	int32_t sign = duk__skip(text, '-') ? -1 : 1;

	(void) duk__skip(text, '+');
	int32_t seconds = DUK__HOUR * duk__read_number(text);
	for (int32_t unit = 60; unit > 0 && duk__skip(text, ':'); unit /= 60) {
		seconds += unit * duk__read_number(text);
	}
	return sign * seconds;
}

/* The days from 1970 to the first of a month, which may be 13.  The year is counted from March, so that a
 * leap day comes last, and is moved by a whole number of 400-year cycles, so that it is positive.
 */
static int32_t duk__first_of(int32_t year, int32_t month) {
	enum { CYCLES = 1000, DAYS_OF_A_CYCLE = 146097, DAYS_BEFORE_1970 = 719468 };
	int32_t years = year - (month < 3) + 400 * CYCLES;
	int32_t days = 365 * years + years / 4 - years / 100 + years / 400 +
	               (153 * (month < 3 ? month + 9 : month - 3) + 2) / 5;

	return days - CYCLES * DAYS_OF_A_CYCLE - DAYS_BEFORE_1970;
}

/* Reads Mmonth.week.weekday, Jday or day, and returns that day of the year in days from 1970. */
static int32_t duk__read_day(const char **text, int32_t year) {
	enum { FIRST_OF_MARCH = 60 };

	if (duk__skip(text, 'J')) {
		int32_t day = duk__read_number(text);
		return day < FIRST_OF_MARCH ? duk__first_of(year, 1) + day - 1
		                            : duk__first_of(year, 3) + day - FIRST_OF_MARCH;
	}
	if (!duk__skip(text, 'M')) {
		return duk__first_of(year, 1) + duk__read_number(text);
	}
	int32_t month = duk__read_number(text);
	int32_t week = duk__skip(text, '.') ? duk__read_number(text) : 1;
	int32_t weekday = duk__skip(text, '.') ? duk__read_number(text) : 0;
	int32_t first = duk__first_of(year, month);
	int32_t day = first + ((weekday - first - DUK__THURSDAY) % 7 + 7) % 7 + 7 * (week - 1);
	return day < duk__first_of(year, month + 1) ? day : day - 7;
}

/* Reads a rule, and returns when it changes the clocks, in local seconds from 1970. */
static double duk__read_change(const char **text, int32_t year) {
	(void) duk__skip(text, ',');
	double day = duk__read_day(text, year);
	return day * DUK__DAY + (duk__skip(text, '/') ? duk__read_time(text) : 2 * DUK__HOUR);
}

int32_t duk__pool_zone_offset(const char *zone, double time_ms) {
	if (zone == NULL) {
		return 0;
	}
	(void) duk__skip(&zone, ':');
	int32_t standard = duk__skip_name(&zone) ? -duk__read_time(&zone) : 0;
	if (!duk__skip_name(&zone)) {
		return standard;
	}
	int32_t summer = *zone == ',' || *zone == '\0' ? standard + DUK__HOUR : -duk__read_time(&zone);
	/* Without rules, newlib takes those of the United States. */
	const char *rules = *zone == ',' ? zone : "M3.2.0,M11.1.0";
	double seconds = time_ms / 1000;
	int32_t year = 1972 + (int32_t) (seconds / DUK__DAY / 365.2425);
	while ((double) duk__first_of(year, 1) * DUK__DAY > seconds + standard) {
		year--;
	}
	double start = duk__read_change(&rules, year) - standard;
	double end = duk__read_change(&rules, year) - summer;
	int is_summer = start < end ? seconds >= start && seconds < end : seconds >= start || seconds < end;
	return is_summer ? summer : standard;
}
#endif
