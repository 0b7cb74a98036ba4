/* Dates to and from text, as in node.  This goes into duktape.c, among the functions of Date.
 *
 * The parser takes ISO 8601, the three formats of HTTP, what toString() writes, and dates such as
 * "6/10/2026 8:00 PM" or "2026/06/10".  It collects numbers, words and offsets in any order.
 */

/* The months, the days of the week, and the zones from four to eight hours west. */
DUK_LOCAL const char duk__date_names[][4] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep",
                                             "Oct", "Nov", "Dec", "Sun", "Mon", "Tue", "Wed", "Thu", "Fri",
                                             "Sat", "EDT", "EST", "CDT", "CST", "MDT", "MST", "PDT", "PST"};
enum { DUK__FIRST_WEEKDAY = 12, DUK__FIRST_ZONE = 19, DUK__DATE_NAMES = 27 };

typedef struct {
	const char *at;
	duk_int_t numbers[3]; /* of the date, in the order of the text */
	duk_int_t number_count;
	duk_int_t month;   /* from 1, if it was a word */
	duk_int_t time[4]; /* hours to milliseconds */
	duk_int_t offset;  /* minutes east of UTC */
	duk_bool_t is_iso;
	duk_bool_t has_time;
	duk_bool_t has_zone;
} duk__date_reader;

DUK_LOCAL duk_bool_t duk__date_is_digit(char character) {
	return character >= '0' && character <= '9';
}

/* Lower case for a letter, and otherwise 0. */
DUK_LOCAL char duk__date_letter(char character) {
	character |= 0x20;
	return character >= 'a' && character <= 'z' ? character : 0;
}

DUK_LOCAL duk_bool_t duk__date_skip(duk__date_reader *reader, char character) {
	duk_bool_t is_there = *reader->at == character;

	reader->at += is_there;
	return is_there;
}

/* Gives the number of digits.  A value that is too large for any field stays too large. */
DUK_LOCAL duk_int_t duk__date_read_number(duk__date_reader *reader, duk_int_t *value) {
	duk_int_t digits = 0;

	for (*value = 0; duk__date_is_digit(*reader->at); reader->at++, digits++) {
		*value = *value > 999999L ? *value : *value * 10 + (*reader->at - '0');
	}
	return digits;
}

/* Reads what follows the hours and their colon. */
DUK_LOCAL duk_bool_t duk__date_read_time(duk__date_reader *reader, duk_int_t hours) {
	duk_int_t *time = reader->time;
	duk_int_t scale;

	if (reader->has_time || duk__date_read_number(reader, &time[1]) == 0 ||
	    (duk__date_skip(reader, ':') && duk__date_read_number(reader, &time[2]) == 0)) {
		return 0;
	}
	if (duk__date_skip(reader, '.')) {
		for (scale = 100; duk__date_is_digit(*reader->at); reader->at++, scale /= 10) {
			time[3] += (*reader->at - '0') * scale;
		}
	}
	time[0] = hours;
	reader->has_time = 1;
	return time[1] < 60 && time[2] < 60 && (hours < 24 || (hours == 24 && time[1] + time[2] + time[3] == 0));
}

/* +02:00, +0200 or +02 */
DUK_LOCAL duk_bool_t duk__date_read_offset(duk__date_reader *reader) {
	duk_int_t sign = *reader->at++ == '-' ? -1 : 1;
	duk_int_t hours;
	duk_int_t minutes = 0;
	duk_int_t digits = duk__date_read_number(reader, &hours);

	if (duk__date_skip(reader, ':')) {
		(void) duk__date_read_number(reader, &minutes);
	} else if (digits > 2) {
		minutes = hours % 100;
		hours /= 100;
	} else if (reader->is_iso) {
		return 0;
	}
	reader->offset = sign * (hours * 60 + minutes);
	reader->has_zone = 1;
	return digits > 0 && hours < 24 && minutes < 60;
}

/* The index in duk__date_names of the name that a word begins with, or DUK__DATE_NAMES. */
DUK_LOCAL duk_int_t duk__date_name_of(const char *word) {
	duk_int_t name = 0;
	duk_int_t same = 0;

	while (name < DUK__DATE_NAMES && same < 3) {
		if (duk__date_letter(word[same]) == duk__date_letter(duk__date_names[name][same])) {
			same++;
		} else {
			same = 0;
			name++;
		}
	}
	return name;
}

/* A word that means nothing, such as the day of the week, may come before the first number. */
DUK_LOCAL duk_bool_t duk__date_read_word(duk__date_reader *reader) {
	duk_int_t name = duk__date_name_of(reader->at);
	char word[5] = {0};
	duk_size_t length;

	for (length = 0; duk__date_letter(*reader->at) != 0; reader->at++) {
		word[length] = duk__date_letter(*reader->at);
		length += length < 3;
	}
	if (name < DUK__FIRST_WEEKDAY) {
		reader->month = name + 1;
	} else if (name >= DUK__FIRST_ZONE && name < DUK__DATE_NAMES) {
		reader->offset = -60 * (4 + (name - DUK__FIRST_ZONE + 1) / 2);
		reader->has_zone = 1;
	} else if (DUK_STRCMP(word, "z") == 0 || DUK_STRCMP(word, "ut") == 0 || DUK_STRCMP(word, "utc") == 0 ||
	           DUK_STRCMP(word, "gmt") == 0) {
		reader->has_zone = 1;
	} else if (DUK_STRCMP(word, "am") == 0 || DUK_STRCMP(word, "pm") == 0) {
		if (!reader->has_time || reader->time[0] > 12) {
			return 0;
		}
		reader->time[0] = reader->time[0] % 12 + (word[0] == 'p' ? 12 : 0);
	} else {
		return reader->number_count == 0 && !reader->has_time;
	}
	return 1;
}

/* Reads YYYY[-MM[-DD]], and the T after it, if the text begins so.  A year may have a sign and six digits. */
DUK_LOCAL void duk__date_read_iso_day(duk__date_reader *reader) {
	duk__date_reader iso = *reader;
	duk_bool_t is_negative = duk__date_skip(&iso, '-');
	duk_int_t year_digits = is_negative || duk__date_skip(&iso, '+') ? 6 : 4;

	iso.numbers[1] = iso.numbers[2] = 1;
	iso.is_iso = duk__date_read_number(&iso, &iso.numbers[0]) == year_digits;
	for (iso.number_count = 1; iso.number_count < 3 && duk__date_skip(&iso, '-'); iso.number_count++) {
		iso.is_iso &= duk__date_read_number(&iso, &iso.numbers[iso.number_count]) == 2;
	}
	iso.number_count = 3;
	iso.numbers[0] *= is_negative ? -1 : 1;
	iso.has_zone = *iso.at == '\0';
	if (iso.is_iso && (iso.has_zone || (duk__date_letter(*iso.at++) == 't' && duk__date_is_digit(*iso.at)))) {
		*reader = iso;
	}
}

DUK_LOCAL duk_bool_t duk__date_read_part(duk__date_reader *reader) {
	char first = *reader->at;
	duk_int_t number;

	if (duk__date_read_number(reader, &number) > 0) {
		if (duk__date_skip(reader, ':')) {
			return duk__date_read_time(reader, number);
		}
		if (reader->number_count == 3) {
			return 0;
		}
		reader->numbers[reader->number_count++] = number;
		return 1;
	}
	if (duk__date_letter(first) != 0) {
		return duk__date_read_word(reader);
	}
	if ((first == '+' || first == '-') && (reader->has_time || reader->has_zone)) {
		return duk__date_read_offset(reader);
	}
	/* Punctuation, or a comment in parentheses. */
	do {
		reader->at++;
	} while (first == '(' && *reader->at != ')' && *reader->at != '\0');
	return !reader->is_iso;
}

/* Puts the numbers in the order of ISO.  The year comes last, unless the first number cannot be a day. */
DUK_LOCAL void duk__date_order_numbers(duk__date_reader *reader) {
	duk_int_t *numbers = reader->numbers;
	duk_int_t first = numbers[0];
	duk_int_t second = reader->number_count > 1 ? numbers[1] : 1;
	duk_int_t third = reader->number_count > 2 ? numbers[2] : 1;
	duk_bool_t is_year_first = first < 1 || first > 31;

	if (reader->month != 0) {
		numbers[0] = is_year_first ? first : second;
		numbers[1] = reader->month;
		numbers[2] = is_year_first ? second : first;
	} else {
		numbers[0] = is_year_first ? first : third;
		numbers[1] = is_year_first ? second : first;
		numbers[2] = is_year_first ? third : second;
	}
	if (numbers[0] < 100) {
		numbers[0] += numbers[0] < 50 ? 2000 : 1900;
	}
}

/* Pushes the time that a text means, or gives false.  Without a zone it is local, except for an ISO day. */
DUK_LOCAL duk_bool_t duk__date_push_parsed(duk_hthread *thr, const char *text) {
	duk__date_reader reader;
	duk_double_t parts[DUK_DATE_IDX_NUM_PARTS];
	duk_int_t i;

	duk_memzero(&reader, sizeof(reader));
	reader.at = text;
	duk__date_read_iso_day(&reader);
	while (*reader.at != '\0') {
		if (!duk__date_read_part(&reader)) {
			return 0;
		}
	}
	if (!reader.is_iso) {
		duk__date_order_numbers(&reader);
	}
	if (reader.number_count == 0 || reader.numbers[1] < 1 || reader.numbers[1] > 12 ||
	    reader.numbers[2] < 1 || reader.numbers[2] > 31) {
		return 0;
	}
	reader.numbers[1]--;
	reader.numbers[2]--;
	reader.time[1] -= reader.offset;
	for (i = 0; i <= DUK_DATE_IDX_MILLISECOND; i++) {
		parts[i] = i < DUK_DATE_IDX_HOUR ? reader.numbers[i] : reader.time[i - DUK_DATE_IDX_HOUR];
	}
	duk_push_number(
		thr, duk_bi_date_get_timeval_from_dparts(parts, reader.has_zone ? 0 : DUK_DATE_FLAG_LOCALTIME));
	return 1;
}

/* For toString(), toDateString(), toTimeString() and toUTCString().  The month and the day count from 1. */
DUK_LOCAL void duk__date_push_text(duk_hthread *thr, const duk_int_t *parts, duk_int_t offset_seconds,
                                   duk_small_uint_t flags) {
	const char *weekday = duk__date_names[DUK__FIRST_WEEKDAY + parts[DUK_DATE_IDX_WEEKDAY]];
	const char *month = duk__date_names[parts[DUK_DATE_IDX_MONTH] - 1];
	int day = (int) parts[DUK_DATE_IDX_DAY];
	long year = (long) parts[DUK_DATE_IDX_YEAR];
	int minutes = (int) (offset_seconds < 0 ? -offset_seconds : offset_seconds) / 60;
	duk_idx_t top = duk_get_top(thr);

	if (!(flags & DUK_DATE_FLAG_LOCALTIME)) {
		duk_push_sprintf(thr, "%s, %02d %s %04ld ", weekday, day, month, year);
	} else if (flags & DUK_DATE_FLAG_TOSTRING_DATE) {
		duk_push_sprintf(thr, "%s %s %02d %04ld%s", weekday, month, day, year,
		                 flags & DUK_DATE_FLAG_TOSTRING_TIME ? " " : "");
	}
	if (flags & DUK_DATE_FLAG_TOSTRING_TIME) {
		duk_push_sprintf(thr, "%02d:%02d:%02d GMT", (int) parts[DUK_DATE_IDX_HOUR],
		                 (int) parts[DUK_DATE_IDX_MINUTE], (int) parts[DUK_DATE_IDX_SECOND]);
		if (flags & DUK_DATE_FLAG_LOCALTIME) {
			/* A device does not know the name of any other zone. */
			duk_push_sprintf(thr, "%c%02d%02d%s", offset_seconds < 0 ? '-' : '+', minutes / 60, minutes % 60,
			                 minutes == 0 ? " (Coordinated Universal Time)" : "");
		}
	}
	duk_concat(thr, duk_get_top(thr) - top);
}
