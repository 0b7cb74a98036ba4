/* Joins and splits strings, and does the busiest parts of matching a regular expression. */

/* A short text is put together on the C stack.  A longer one is written to the block that it will stay in. */
#define DUK__SHORT_TEXT 64

DUK__FAST_INLINE duk_bool_t duk__is_text(duk_tval *value) {
	return DUK_TVAL_IS_STRING(value) && !DUK_HSTRING_HAS_SYMBOL(DUK_TVAL_GET_STRING(value));
}

/* With other options, a new string needs more than duk__push_from_block() does for it. */
#if DUK_USE_STRTAB_MINSIZE == DUK_USE_STRTAB_MAXSIZE && defined(DUK_USE_HSTRING_LAZY_CLEN) &&                \
	!defined(DUK_USE_HSTRING_ARRIDX) && !defined(DUK_USE_HSTRING_EXTDATA)
#define DUK__TAKES_BLOCKS 1
#else
#define DUK__TAKES_BLOCKS 0
#endif

#if defined(DUK_USE_STRTAB_PTRCOMP)
#define DUK__FIRST_OF_CHAIN(heap, chain) ((duk_hstring *) duk__heap_address(heap, (heap)->strtable16[chain]))
#define DUK__BEGIN_CHAIN(heap, chain, string) ((heap)->strtable16[chain] = duk__heap_code(heap, string))
#else
#define DUK__FIRST_OF_CHAIN(heap, chain) ((heap)->strtable[chain])
#define DUK__BEGIN_CHAIN(heap, chain, string) ((heap)->strtable[chain] = (string))
#endif

/* Whether a long string with this hash and size may exist already. */
DUK__FAST_INLINE duk_bool_t duk__may_be_interned(duk_heap *heap, const duk_uint8_t *text, duk_size_t size,
                                                 duk_uint32_t hash) {
	duk_hstring *other = DUK__FIRST_OF_CHAIN(heap, hash & heap->st_mask);

	for (; other != NULL; other = other->hdr.h_next) {
		if (DUK_HSTRING_GET_HASH(other) == hash && DUK_HSTRING_GET_BYTELEN(other) == size &&
		    duk_memcmp(text, DUK_HSTRING_GET_DATA(other), size) == 0) {
			return 1;
		}
	}
	return duk__strtab_romstring_lookup(heap, text, size, hash) != NULL;
}

/* Pushes the `size` bytes that follow room for a string's header in the buffer, which has one more byte at
 * its end.  If the string is new, it takes the block away from the buffer.
 */
DUK_LOCAL DUK_NOINLINE void duk__push_from_block(duk_hthread *thr, duk_hbuffer_dynamic *buffer,
                                                 duk_size_t size) {
	duk_heap *heap = thr->heap;
	duk_hstring *string = (duk_hstring *) DUK_HBUFFER_DYNAMIC_GET_DATA_PTR(heap, buffer);
	duk_uint8_t *text = (duk_uint8_t *) (string + 1);
	duk_uint32_t hash = duk_heap_hashstring(heap, text, size);

	/* A symbol begins with a byte above 127. */
	if (!DUK__TAKES_BLOCKS || text[0] >= 0x80 || duk__may_be_interned(heap, text, size, hash)) {
		(void) duk_push_lstring(thr, (const char *) text, size);
		return;
	}
	DUK_HBUFFER_DYNAMIC_SET_DATA_PTR_NULL(heap, buffer);
	DUK_HBUFFER_DYNAMIC_SET_SIZE(buffer, 0);
	duk_memzero(string, sizeof(*string));
	DUK_HEAPHDR_SET_TYPE_AND_FLAGS(&string->hdr, DUK_HTYPE_STRING, 0);
	DUK_HSTRING_SET_BYTELEN(string, (duk_uint32_t) size);
	DUK_HSTRING_SET_HASH(string, hash);
	text[size] = 0;
	string->hdr.h_next = DUK__FIRST_OF_CHAIN(heap, hash & heap->st_mask);
	DUK__BEGIN_CHAIN(heap, hash & heap->st_mask, string);
	duk_push_hstring(thr, string);
}

/* Whether a text is long, and it and its header are within the limits of a buffer. */
DUK__FAST_INLINE duk_bool_t duk__is_worth_a_block(duk_size_t size) {
	return size > DUK__SHORT_TEXT && size < DUK_UINT16_MAX - sizeof(duk_hstring);
}

/* Pushes what has been written as a string.  The writer must not be used afterwards. */
DUK_LOCAL void duk__push_written(duk_hthread *thr, duk_bufwriter_ctx *writer) {
	duk_hbuffer_dynamic *buffer = writer->buf;
	duk_size_t size = DUK_BW_GET_SIZE(thr, writer);
	duk_uint8_t *block = writer->p_base;

	if (!duk__is_worth_a_block(size)) {
		(void) duk_push_lstring(thr, (const char *) block, size);
		return;
	}
	duk_hbuffer_resize(thr, buffer, sizeof(duk_hstring) + size + 1);
	block = (duk_uint8_t *) DUK_HBUFFER_DYNAMIC_GET_DATA_PTR(thr->heap, buffer);
	duk_memmove(block + sizeof(duk_hstring), block, size);
	duk__push_from_block(thr, buffer, size);
}

/* Pushes two strings joined.  Returns false, and does nothing, unless the result is worth a block. */
DUK_LOCAL DUK_NOINLINE duk_bool_t duk__push_long_joined(duk_hthread *thr, duk_hstring *first,
                                                        duk_hstring *second) {
	duk_size_t size = DUK_HSTRING_GET_BYTELEN(first) + (duk_size_t) DUK_HSTRING_GET_BYTELEN(second);
	duk_uint8_t *text;

	if (!duk__is_worth_a_block(size)) {
		return 0;
	}
	/* A finalizer could take the strings out of their variables. */
	duk_push_hstring(thr, first);
	duk_push_hstring(thr, second);
	text = (duk_uint8_t *) duk_push_buffer_raw(thr, sizeof(duk_hstring) + size + 1,
	                                           DUK_BUF_FLAG_DYNAMIC | DUK_BUF_FLAG_NOZERO);
	text += sizeof(duk_hstring);
	duk_memcpy(text, DUK_HSTRING_GET_DATA(first), DUK_HSTRING_GET_BYTELEN(first));
	duk_memcpy(text + DUK_HSTRING_GET_BYTELEN(first), DUK_HSTRING_GET_DATA(second),
	           DUK_HSTRING_GET_BYTELEN(second));
	duk__push_from_block(thr, (duk_hbuffer_dynamic *) DUK_TVAL_GET_BUFFER(thr->valstack_top - 1), size);
	duk_replace(thr, -4);
	duk_pop_2(thr);
	return 1;
}

/* Appends a string or an unsigned integer to a short text.  Returns the new length, or else -1. */
DUK_LOCAL duk_int_t duk__append_text(duk_uint8_t *text, duk_int_t length, duk_tval *value) {
	const duk_int_t most_digits = 10;

	if (DUK_TVAL_IS_STRING(value)) {
		duk_hstring *string = DUK_TVAL_GET_STRING(value);
		duk_size_t size = DUK_HSTRING_GET_BYTELEN(string);

		if (DUK_HSTRING_HAS_SYMBOL(string) || size > (duk_size_t) (DUK__SHORT_TEXT - length)) {
			return -1;
		}
		duk_memcpy(text + length, DUK_HSTRING_GET_DATA(string), size);
		return length + (duk_int_t) size;
	}
	if (duk__is_unsigned(value) && length <= DUK__SHORT_TEXT - most_digits) {
		duk_uint32_t rest = duk__low_word(value);

		do {
			length++;
		} while ((rest /= 10) != 0);
		text += length;
		rest = duk__low_word(value);
		do {
			*--text = (duk_uint8_t) ('0' + rest % 10);
		} while ((rest /= 10) != 0);
		return length;
	}
	return -1;
}

/* Pushes `left + right`, which are not both numbers.  Returns false, and does nothing, if it is not simple.
 */
DUK_LOCAL DUK_NOINLINE duk_bool_t duk__push_joined(duk_hthread *thr, duk_tval *left, duk_tval *right) {
	duk_uint8_t text[DUK__SHORT_TEXT];
	duk_int_t length = duk__append_text(text, 0, left);

	if (length < 0 || (length = duk__append_text(text, length, right)) < 0) {
		return duk__is_text(left) && duk__is_text(right) &&
		       duk__push_long_joined(thr, DUK_TVAL_GET_STRING(left), DUK_TVAL_GET_STRING(right));
	}
	duk_push_hstring(thr, duk_heap_strtable_intern_checked(thr, text, (duk_uint32_t) length));
	return 1;
}

/* Adds these bytes to a new array as a string, or undefined if `start` is NULL. */
DUK_LOCAL DUK_NOINLINE void duk__append_piece(duk_hthread *thr, duk_harray *array, const duk_uint8_t *start,
                                              const duk_uint8_t *end) {
	duk_tval *item = duk__append(thr, array);

	DUK_TVAL_SET_UNDEFINED(item);
	if (start != NULL) {
		duk_hstring *piece = duk_heap_strtable_intern_checked(thr, start, (duk_uint32_t) (end - start));

		/* A collection may have moved the items. */
		item = DUK__ITEMS_AFTER(DUK__VALUES_OF(thr->heap, &array->obj), DUK__SIZE_FIELD(&array->obj));
		DUK_TVAL_SET_STRING(item + array->length - 1, piece);
		DUK_HEAPHDR_INCREF_FAST(thr, (duk_heaphdr *) piece);
	}
}

#if defined(DUK_USE_STRING_BUILTIN)
/* Takes the place of charCodeAt() and codePointAt(), for a string that is known to be ASCII. */
duk_ret_t duk__fast_char_code_at(duk_context *thr) {
	duk_tval *index = thr->valstack_bottom;
	duk_hstring *string = duk__is_text(index - 1) ? DUK_TVAL_GET_STRING(index - 1) : NULL;

	if (string == NULL || !DUK_HSTRING_HAS_ASCII(string) || !duk__is_unsigned(index) ||
	    duk__low_word(index) >= DUK_HSTRING_GET_BYTELEN(string)) {
		return duk_bi_string_prototype_char_code_at(thr);
	}
	duk__set_integer(thr->valstack_top++, DUK_HSTRING_GET_DATA(string)[duk__low_word(index)]);
	return 1;
}

/* Where a separator that is not empty occurs next, or `end`. */
DUK_LOCAL const duk_uint8_t *duk__find_separator(const duk_uint8_t *at, const duk_uint8_t *end,
                                                 duk_hstring *separator) {
	const duk_uint8_t *bytes = DUK_HSTRING_GET_DATA(separator);
	duk_size_t size = DUK_HSTRING_GET_BYTELEN(separator);

	for (; at < end; at++) {
		if (*at == *bytes && size <= (duk_size_t) (end - at) && duk_memcmp(at, bytes, size) == 0) {
			break;
		}
	}
	return at;
}

/* Takes the place of split().  It leaves regular expressions, limits and the empty separator to Duktape. */
duk_ret_t duk__fast_string_split(duk_context *thr) {
	duk_tval *arguments = thr->valstack_bottom;
	duk_hstring *separator = DUK_TVAL_GET_STRING(arguments);
	const duk_uint8_t *start;
	const duk_uint8_t *end;
	const duk_uint8_t *at;
	duk_uint32_t count = 1;
	duk_harray *pieces;

	if (!duk__is_text(arguments - 1) || !duk__is_text(arguments) || !DUK_TVAL_IS_UNDEFINED(arguments + 1) ||
	    DUK_HSTRING_GET_BYTELEN(separator) == 0) {
		return duk_bi_string_prototype_split(thr);
	}
	start = DUK_HSTRING_GET_DATA(DUK_TVAL_GET_STRING(arguments - 1));
	end = start + DUK_HSTRING_GET_BYTELEN(DUK_TVAL_GET_STRING(arguments - 1));
	for (at = start; (at = duk__find_separator(at, end, separator)) < end; count++) {
		at += DUK_HSTRING_GET_BYTELEN(separator);
	}
	pieces = duk__push_new_array(thr);
	if (count > DUK_UINT16_MAX || !duk__inherits_no_index(thr->heap, &pieces->obj)) {
		duk_pop(thr);
		return duk_bi_string_prototype_split(thr);
	}
	(void) duk__give_table(thr, &pieces->obj, 0, count);
	for (;; start = at + DUK_HSTRING_GET_BYTELEN(separator)) {
		at = duk__find_separator(start, end, separator);
		duk__append_piece(thr, pieces, start, at);
		if (at == end) {
			return 1;
		}
	}
}
#endif

#if defined(DUK_USE_REGEXP_SUPPORT)
/* In the bytecode, a number above 127 takes a first byte above 191, and then bytes from 128 to 191. */
DUK__FAST_INLINE const duk_uint8_t *duk__next_number(const duk_uint8_t *number) {
	if (*number++ >= 0x80) {
		while ((*number & 0xc0) == 0x80) {
			number++;
		}
	}
	return number;
}

/* Whether an ASCII character matches the operation at `atom`, which is a period, a character or a class. */
DUK__FAST_INLINE duk_bool_t duk__matches_ascii(const duk_uint8_t *atom, duk_uint32_t character) {
	const duk_uint8_t *first = atom + 2;

	if (*atom == DUK_REOP_PERIOD) {
		return character != '\n' && character != '\r';
	}
	if (*atom == DUK_REOP_CHAR) {
		return character == atom[1];
	}
	for (duk_uint32_t ranges = atom[1]; ranges > 0; ranges--) {
		const duk_uint8_t *last = duk__next_number(first);

		if (character >= *first && character <= *last) {
			return *atom == DUK_REOP_RANGES;
		}
		first = duk__next_number(last);
	}
	return *atom != DUK_REOP_RANGES;
}

/* How often an atom repeats at `text`, up to `most` times.  Duktape would call its matcher for each time.
 * Returns -1 unless the atom is one period, character or class, and the text is ASCII as far as it matters.
 */
DUK_LOCAL DUK_NOINLINE duk_int_t duk__count_repeats(duk_re_matcher_ctx *matcher, const duk_uint8_t *atom,
                                                    const duk_uint8_t *text, duk_uint32_t most) {
	duk_size_t left = (duk_size_t) (matcher->input_end - text);
	duk_bool_t is_class = *atom == DUK_REOP_RANGES || *atom == DUK_REOP_INVRANGES;
	duk_uint32_t numbers = is_class ? 1 + 2u * atom[1] : *atom == DUK_REOP_CHAR;
	duk_uint32_t count;

	if ((matcher->re_flags & DUK_RE_FLAG_IGNORE_CASE) || (numbers == 0 && *atom != DUK_REOP_PERIOD) ||
	    atom[1] >= 0x80) {
		return -1;
	}
	most = left < most ? (duk_uint32_t) left : most;
	for (count = 0; count < most; count++) {
		if (text[count] >= 0x80) {
			return -1;
		}
		if (!duk__matches_ascii(atom, text[count])) {
			break;
		}
	}
	/* If the first operation fails, it does not matter what follows it. */
	for (atom++; count != 0 && numbers > 0; numbers--) {
		atom = duk__next_number(atom);
	}
	return count == 0 || *atom == DUK_REOP_MATCH ? (duk_int_t) count : -1;
}

/* Pushes the array of a match that began at the character `start`.  The input is third from the top. */
DUK_LOCAL DUK_NOINLINE duk_uint32_t duk__push_captures(duk_re_matcher_ctx *matcher, duk_uint32_t start) {
	duk_hthread *thr = matcher->thr;
	duk_harray *result = duk__push_new_array(thr);
	duk_hobject *object = &result->obj;
	const duk_uint8_t **saved = matcher->saved;

	(void) duk__give_table(thr, object, 2, matcher->nsaved / 2 > DUK_UINT8_MAX ? 0 : matcher->nsaved / 2);
	duk__set_integer(
		duk__next_entry(thr->heap, object, DUK_HTHREAD_STRING_INDEX(thr), DUK_PROPDESC_FLAGS_WEC), start);
	duk__copy_value(duk__next_entry(thr->heap, object, DUK_HTHREAD_STRING_INPUT(thr), DUK_PROPDESC_FLAGS_WEC),
	                thr->valstack_top - 4);
	for (; saved < matcher->saved + matcher->nsaved; saved += 2) {
		duk__append_piece(thr, result, saved[1] != NULL && saved[1] >= saved[0] ? saved[0] : NULL, saved[1]);
	}
	return start + (duk_uint32_t) DUK_HSTRING_GET_CHARLEN(
					   DUK_TVAL_GET_STRING(DUK_HOBJECT_A_GET_BASE(thr->heap, object)));
}

DUK__FAST_INLINE duk_bool_t duk__push_match(duk_re_matcher_ctx *matcher, duk_uint32_t start,
                                            duk_uint32_t *end) {
	*end = duk__push_captures(matcher, start);
	return 1;
}

/* The opcode REGEXP.  Returns false if --strip has left regular expressions out. */
DUK_LOCAL DUK_NOINLINE duk_bool_t duk__push_regexp(duk_hthread *thr, duk_tval *bytecode, duk_tval *source) {
	duk_hobject *prototype = DUK__BUILTIN(thr, DUK_BIDX_REGEXP_PROTOTYPE);
	duk_heap *heap = thr->heap;
	duk_hobject *regexp;

	if (prototype == NULL) {
		return 0;
	}
	regexp = duk__push_new(thr, sizeof(duk_hobject), DUK__PLAIN_FLAGS(REGEXP), prototype);
	(void) duk__give_table(thr, regexp, 3, 0);
	duk__copy_value(duk__next_entry(heap, regexp, DUK_HTHREAD_STRING_INT_BYTECODE(thr), 0), bytecode);
	duk__copy_value(duk__next_entry(heap, regexp, DUK_HTHREAD_STRING_INT_SOURCE(thr), 0), source);
	duk__set_integer(duk__next_entry(heap, regexp, DUK_HTHREAD_STRING_LAST_INDEX(thr), DUK_PROPDESC_FLAGS_W),
	                 0);
	return 1;
}
#endif
