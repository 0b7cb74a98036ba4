/* snprintf() and abort() for the engine on newlib-nano, without its heap and system calls.
 *
 * As in newlib-nano, there is no `long long`, and floating point works only if the firmware is linked with
 * `-u _printf_float`.
 */
#include "duktape.h"

#if defined(DUK__POOL_NANO)
#include <reent.h>
#include <unistd.h>

/* Each of these is NULL unless the firmware links it for its own sake. */
#pragma weak _dtoa_r
#pragma weak _exit
static void duk__library_abort(void) __attribute__((weakref("abort")));

/* The modes of _dtoa_r(). */
enum { DUK__SIGNIFICANT_DIGITS = 2, DUK__DECIMAL_PLACES = 3 };
/* In the order of the characters that set them. */
enum { DUK__LEFT = 1, DUK__ZEROS = 2, DUK__PLUS = 4, DUK__SPACE = 8, DUK__ALTERNATE = 16 };
static const char duk__flags[] = "-0+ #";

/* `length` also counts what did not fit. */
typedef struct {
	char *buffer;
	size_t size;
	size_t length;
} duk__output;

/* One conversion.  A negative precision means none. */
typedef struct {
	unsigned int flags;
	int width;
	int precision;
	char letter;
} duk__conversion;

static void duk__put(duk__output *out, char character, int count) {
	for (; count > 0; count--, out->length++) {
		if (out->length + 1 < out->size) {
			out->buffer[out->length] = character;
		}
	}
}

static void duk__put_text(duk__output *out, const char *text, int length) {
	for (int i = 0; i < length; i++) {
		duk__put(out, text[i], 1);
	}
}

/* Writes what comes before a body of this length.  Returns the number of spaces that must follow it. */
static int duk__begin_field(duk__output *out, const duk__conversion *how, const char *prefix, int length) {
	int padding = how->width - (int) strlen(prefix) - length;
	unsigned int style = how->flags & (DUK__LEFT | DUK__ZEROS);

	duk__put(out, ' ', style == 0 ? padding : 0);
	duk__put_text(out, prefix, (int) strlen(prefix));
	duk__put(out, '0', style == DUK__ZEROS ? padding : 0);
	return style & DUK__LEFT ? padding : 0;
}

static void duk__put_field(duk__output *out, const duk__conversion *how, const char *text, int length) {
	int spaces = duk__begin_field(out, how, "", length);

	duk__put_text(out, text, length);
	duk__put(out, ' ', spaces);
}

static const char *duk__sign(const duk__conversion *how, int is_negative) {
	return is_negative ? "-" : how->flags & DUK__PLUS ? "+" : how->flags & DUK__SPACE ? " " : "";
}

static void duk__put_integer(duk__output *out, duk__conversion how, const char *prefix, unsigned long value) {
	unsigned int base = how.letter == 'o' ? 8 : strchr("xXp", how.letter) != NULL ? 16 : 10;
	const char *symbols = how.letter == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
	char digits[3 * sizeof(value)];
	int count = 0;

	for (; value != 0; value /= base) {
		digits[sizeof(digits) - ++count] = symbols[value % base];
	}
	how.flags &= how.precision < 0 ? ~0u : ~(unsigned int) DUK__ZEROS;
	int least = how.precision < 0 ? 1 : how.precision;
	int length = count > least ? count : least;
	int spaces = duk__begin_field(out, &how, prefix, length);
	duk__put(out, '0', length - count);
	duk__put_text(out, digits + sizeof(digits) - count, count);
	duk__put(out, ' ', spaces);
}

static void duk__put_float(duk__output *out, const duk__conversion *how, double value) {
	char style = (char) (how->letter | ('a' ^ 'A'));
	int places = how->precision < 0 ? 6 : how->precision;
	int wanted = places + (style == 'e' || (style == 'g' && places == 0));
	int point, is_negative;
	char *end, exponent[8] = "";
	const char *digits = _dtoa_r(_REENT, value, style == 'f' ? DUK__DECIMAL_PLACES : DUK__SIGNIFICANT_DIGITS,
	                             wanted, &point, &is_negative, &end);

	if (!isfinite(value)) {
		const char *name = isnan(value) ? "nan" : is_negative ? "-inf" : "inf";
		duk__put_field(out, how, name, (int) strlen(name));
		return;
	}
	if (style == 'e' || (style == 'g' && (point < -3 || point > wanted))) {
		(void) duk__pool_snprintf(exponent, sizeof(exponent), "%c%+03d", style == how->letter ? 'e' : 'E',
		                          point - 1);
		point = 1;
	}
	if (style == 'g') {
		places = end - digits > point ? (int) (end - digits) - point : 0;
	}
	int first = point > 0 ? 0 : point - 1;
	int length = point - first + (places > 0) + places + (int) strlen(exponent);
	int spaces = duk__begin_field(out, how, duk__sign(how, is_negative), length);
	for (int i = first; i < point + places; i++) {
		duk__put(out, '.', i == point);
		duk__put_text(out, i >= 0 && i < end - digits ? digits + i : "0", 1);
	}
	duk__put_text(out, exponent, (int) strlen(exponent));
	duk__put(out, ' ', spaces);
}

static int duk__read_number(const char **format, va_list *values) {
	int number = 0;

	if (**format == '*') {
		++*format;
		return va_arg(*values, int);
	}
	for (; **format >= '0' && **format <= '9'; ++*format) {
		number = 10 * number + **format - '0';
	}
	return number;
}

/* Every integer that newlib-nano can print is passed in 32 bits, so the size in a conversion is skipped. */
static duk__conversion duk__read_conversion(const char **format, va_list *values) {
	duk__conversion how = {0, 0, -1, '\0'};

	for (const char *flag; **format != '\0' && (flag = strchr(duk__flags, **format)) != NULL; ++*format) {
		how.flags |= 1u << (flag - duk__flags);
	}
	how.width = duk__read_number(format, values);
	how.flags |= how.width < 0 ? DUK__LEFT : 0;
	how.width = abs(how.width);
	if (**format == '.') {
		++*format;
		how.precision = duk__read_number(format, values);
	}
	*format += strspn(*format, "hlLzt");
	how.letter = **format;
	*format += how.letter != '\0';
	return how;
}

static void duk__convert(duk__output *out, duk__conversion how, va_list *values) {
	if (how.letter == '\0') {
		return;
	}
	if (strchr("di", how.letter) != NULL) {
		long value = va_arg(*values, long);
		duk__put_integer(out, how, duk__sign(&how, value < 0), value < 0 ? 0UL - value : 0UL + value);
	} else if (strchr("uoxXp", how.letter) != NULL) {
		unsigned long value = va_arg(*values, unsigned long);
		int is_marked = how.letter == 'p' || (how.flags & DUK__ALTERNATE && value != 0);
		const char *mark = how.letter == 'o' ? "0" : how.letter == 'X' ? "0X" : "0x";
		duk__put_integer(out, how, is_marked ? mark : "", value);
	} else if (strchr("efgEFG", how.letter) != NULL) {
		double value = va_arg(*values, double);
		if (_dtoa_r != NULL) {
			duk__put_float(out, &how, value);
		}
	} else if (how.letter == 's') {
		const char *text = va_arg(*values, const char *);
		int length = 0;
		while (text != NULL && length != how.precision && text[length] != '\0') {
			length++;
		}
		duk__put_field(out, &how, text, length);
	} else {
		char character = (char) (how.letter == 'c' ? va_arg(*values, int) : how.letter);
		duk__put_field(out, &how, &character, 1);
	}
}

int duk__pool_vsnprintf(char *buffer, size_t size, const char *format, va_list values) {
	duk__output out = {buffer, size, 0};
	va_list rest;

	va_copy(rest, values);
	while (*format != '\0') {
		char character = *format++;
		if (character == '%') {
			duk__convert(&out, duk__read_conversion(&format, &rest), &rest);
		} else {
			duk__put(&out, character, 1);
		}
	}
	va_end(rest);
	if (size > 0) {
		buffer[out.length < size ? out.length : size - 1] = '\0';
	}
	return (int) out.length;
}

int duk__pool_snprintf(char *buffer, size_t size, const char *format, ...) {
	va_list values;

	va_start(values, format);
	int length = duk__pool_vsnprintf(buffer, size, format, values);
	va_end(values);
	return length;
}

void duk__pool_abort(void) {
	if (duk__library_abort != NULL) {
		duk__library_abort();
	}
	if (_exit != NULL) {
		_exit(1);
	}
	for (;;) {
	}
}
#endif
