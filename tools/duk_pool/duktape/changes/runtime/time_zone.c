/* Local time follows the board, if that gives an offset. */

//@ find
#define DUK__CF_ACCEPT_NUL (1 << 2)
//@ after

DUK_LOCAL duk_int_t duk__pool_utc_offset(duk_double_t time_ms) {
	const duk_pool_board *board = duk__pool_runtime.board;

	if (!duk_bi_date_timeval_in_leeway_range(time_ms)) {
		return 0;
	}
	return board != NULL && board->utc_offset != NULL ? board->utc_offset(time_ms)
	                                                  : DUK_USE_DATE_GET_LOCAL_TZOFFSET(time_ms);
}
#undef DUK_USE_DATE_GET_LOCAL_TZOFFSET
#define DUK_USE_DATE_GET_LOCAL_TZOFFSET duk__pool_utc_offset
