/* Duktape reads only a part of ISO 8601, takes the offset +0200 for 200 hours, and writes every date in that format.
 * modules/standard has the formats of node.
 */

//@ find
DUK_LOCAL duk_ret_t duk__parse_string(duk_hthread *thr, const char *str) {
//@ before
#include "duk_pool_date_text.h"

//@ in duk__parse_string
//@ find
if (duk__parse_string_iso8601_subset(thr, str) != 0) {
//@ replace
DUK_UNREF(duk__parse_string_iso8601_subset);
	if (duk__date_push_parsed(thr, str)) {

//@ in duk__to_string_helper
//@ find
if (flags & DUK_DATE_FLAG_TOSTRING_LOCALE) {
//@ before
	if (!(flags & (DUK_DATE_FLAG_TOSTRING_LOCALE | DUK_DATE_FLAG_SEP_T))) {
		duk__date_push_text(thr, parts, tzoffset, flags);
		return 1;
	}

//@ note Duktape copies a date by way of its text, which now has no milliseconds.

//@ in duk_bi_date_constructor
//@ find
duk_to_primitive(thr, 0, DUK_HINT_NONE);
//@ replace
duk_to_primitive(thr, 0, duk_get_class_number(thr, 0) == DUK_HOBJECT_CLASS_DATE ? DUK_HINT_NUMBER : DUK_HINT_NONE);

//@ in duk_bi_date_constructor_utc
//@ find
if (nargs < 2) {
//@ replace
if (nargs < 1) {
