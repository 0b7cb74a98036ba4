/* Probes of errors: where each was first thrown, and which the engine raised, caught or not. */

enum { MAX_REPORTED_PLACES = 256 };

/* Of the last value that was thrown and is no object. */
static trace last_throw;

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
		if (strcmp(reported[i].key, key) == 0 && reported[i].where.file == where.file &&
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

static void take_trace(duk_hthread *thr, trace *taken) {
	taken->count = 0;
	if (file_being_compiled != NULL && thr->compile_ctx != NULL) {
		add_call(taken, place_of_error(thr));
	}
	(void) walk_calls(thr, taken);
}

static void probe_new_error(duk_hthread *thr) {
	origin *error = origin_of(duk_get_hobject(thr, -1));

	error->made_in_callback = callbacks;
	take_trace(thr, &error->made_in);
}

static int inherits_from(duk_hthread *thr, duk_hobject *object, int built_in) {
#if defined(DUK__BUILTIN)
	return duk_hobject_prototype_chain_contains(thr, object, DUK__BUILTIN(thr, built_in), 1) != 0;
#else
	return duk_hobject_prototype_chain_contains(thr, object, thr->builtins[built_in], 1) != 0;
#endif
}

/* Duktape's code for a TypeError or a ReferenceError, and 0 for any other object. */
static duk_errcode_t code_of_mistake(duk_hthread *thr, duk_hobject *object) {
	if (inherits_from(thr, object, DUK_BIDX_TYPE_ERROR_PROTOTYPE)) {
		return DUK_ERR_TYPE_ERROR;
	}
	return inherits_from(thr, object, DUK_BIDX_REFERENCE_ERROR_PROTOTYPE) ? DUK_ERR_REFERENCE_ERROR : 0;
}

/* These come also from natives, polyfills and libraries, and from the engine's call of a missing method. */
static void report_mistake(duk_hthread *thr, duk_hobject *error, const trace *made_in) {
	duk_errcode_t code = code_of_mistake(thr, error);

	if (code != 0 && made_in->count > 0 && !errors_are_expected && !is_collecting(thr->heap) &&
	    begin_once("engine_error", made_in->calls[0])) {
		duk_tval *message = duk_hobject_find_entry_tval_ptr_stridx(thr->heap, error, DUK_STRIDX_MESSAGE);
		add_number((unsigned long) code);
		add_text(message != NULL && DUK_TVAL_IS_STRING(message) ? text_of(DUK_TVAL_GET_STRING(message)) : "");
	}
}

/* An error has the trace of its first throw.  But one from an earlier callback has come through a rejected
 * promise, and keeps the trace of its creation.
 */
static const trace *note_throw(duk_hthread *thr, duk_hobject *object) {
	origin *error = origin_of(object);

	if (!error->was_thrown) {
		error->was_thrown = 1;
		if (error->made_in.count == 0 || error->made_in_callback == callbacks) {
			take_trace(thr, &error->made_in);
		}
		report_mistake(thr, object, &error->made_in);
	}
	return &error->made_in;
}

DUK_INTERNAL void duk_err_setup_ljstate1(duk_hthread *thr, duk_small_uint_t type, duk_tval *value) {
	if (type == DUK_LJ_TYPE_THROW && DUK_TVAL_IS_OBJECT(value)) {
		(void) note_throw(thr, DUK_TVAL_GET_OBJECT(value));
	} else if (type == DUK_LJ_TYPE_THROW) {
		take_trace(thr, &last_throw);
	}
	unprobed_duk_err_setup_ljstate1(thr, type, value);
}

void on_free(const void *block) {
	forget_origin(block);
}

void report_uncaught(const char *file, int line, const char *text) {
	duk_hobject *object = duk_get_hobject(live_context, -1);
	const trace *made_in = object != NULL ? note_throw(live_context, object) : &last_throw;

	begin_record("uncaught");
	add_place(made_in->count > 0 ? made_in->calls[0] : (place){file, "", (unsigned long) line});
	add_text(text);
	for (size_t i = 0; i < made_in->count; i++) {
		begin_record("call");
		add_place(made_in->calls[i]);
	}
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
