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
