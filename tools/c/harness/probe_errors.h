/* Probes of errors: where each was first thrown, and which the engine raised, caught or not. */

enum { REMEMBERED_ERRORS = 8, MAX_REPORTED_PLACES = 32 };

static struct {
	const void *object;
	place where;
} thrown[REMEMBERED_ERRORS];
static unsigned int thrown_count;
static place last_throw;

/* The field is 2 while the heap's last finalizers run, and those are the script's work. */
static int is_collecting(const duk_heap *heap) {
	return heap->ms_running == 1;
}

static place place_of_error(duk_hthread *thr) {
	if (file_being_compiled != NULL && thr->compile_ctx != NULL) {
		return (place){file_being_compiled->label, "",
		               (unsigned long) thr->compile_ctx->curr_token.start_line};
	}
	return current_place(thr);
}

/* Begins a record, unless the place has had one: a loop must not fill the report. */
static int begin_once(const char *key, place where) {
	static struct {
		const char *key;
		place where;
	} reported[MAX_REPORTED_PLACES];
	static int count;

	for (int i = 0; i < count; i++) {
		if (reported[i].key == key && reported[i].where.file == where.file &&
		    reported[i].where.line == where.line) {
			return 0;
		}
	}
	if (count == MAX_REPORTED_PLACES) {
		return 0;
	}
	reported[count].key = key;
	reported[count++].where = where;
	begin_record(key);
	add_place(where);
	return 1;
}

static void probe_engine_error(duk_hthread *thr, duk_errcode_t code, const char *message) {
	/* JSON.parse, eval and decodeURI have no other way to say that their input is bad. */
	int is_an_answer =
		(code == DUK_ERR_SYNTAX_ERROR && file_being_compiled == NULL) || code == DUK_ERR_URI_ERROR;

	if (!is_an_answer && !errors_are_expected && !is_collecting(thr->heap) &&
	    begin_once("engine_error", place_of_error(thr))) {
		add_number((unsigned long) code);
		add_text(message);
	}
}

#if defined(DUK_USE_VERBOSE_ERRORS)
DUK_INTERNAL void duk_err_create_and_throw(duk_hthread *thr, duk_errcode_t code, const char *message,
                                           const char *c_file, duk_int_t c_line) {
	probe_engine_error(thr, code, message);
	unprobed_duk_err_create_and_throw(thr, code, message, c_file, c_line);
	abort();
}
#else
DUK_INTERNAL void duk_err_create_and_throw(duk_hthread *thr, duk_errcode_t code) {
	probe_engine_error(thr, code, "");
	unprobed_duk_err_create_and_throw(thr, code);
	abort();
}
#endif

static place first_thrown_at(duk_hthread *thr, const void *object) {
	for (int i = 0; i < REMEMBERED_ERRORS; i++) {
		if (thrown[i].object == object) {
			return thrown[i].where;
		}
	}
	unsigned int slot = thrown_count++ % REMEMBERED_ERRORS;
	thrown[slot].object = object;
	thrown[slot].where = place_of_error(thr);
	return thrown[slot].where;
}

DUK_INTERNAL void duk_err_setup_ljstate1(duk_hthread *thr, duk_small_uint_t type, duk_tval *value) {
	if (type == DUK_LJ_TYPE_THROW && DUK_TVAL_IS_OBJECT(value)) {
		last_throw = first_thrown_at(thr, DUK_TVAL_GET_OBJECT(value));
	} else if (type == DUK_LJ_TYPE_THROW) {
		last_throw = place_of_error(thr);
	}
	unprobed_duk_err_setup_ljstate1(thr, type, value);
}

void on_free(const void *block) {
	for (unsigned int i = 0; i < REMEMBERED_ERRORS && i < thrown_count; i++) {
		if (thrown[i].object == block) {
			thrown[i].object = NULL;
		}
	}
}

void report_uncaught(const char *file, int line, const char *text) {
	duk_tval *value = DUK_GET_TVAL_NEGIDX(live_context, -1);
	place where =
		DUK_TVAL_IS_OBJECT(value) ? first_thrown_at(live_context, DUK_TVAL_GET_OBJECT(value)) : last_throw;

	begin_record("uncaught");
	add_place(where.file != NULL ? where : (place){file, "", (unsigned long) line});
	add_text(text);
}

/* Reports the first place of each message, which is a literal. */
static void probe_limit(duk_hthread *thr, const char *message) {
	static const char *reported[MAX_REPORTED_PLACES];

	for (int i = 0; i < MAX_REPORTED_PLACES && reported[i] != message && !is_collecting(thr->heap); i++) {
		if (reported[i] == NULL) {
			reported[i] = message;
			begin_record("limit");
			add_place(place_of_error(thr));
			add_text(message);
			return;
		}
	}
}
