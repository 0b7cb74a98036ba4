/* What the engine of a probed harness calls.  The change `probes` puts this after Duktape's internal headers,
 * and renames each wrapped function to unprobed_NAME.  The probe_*.h files, parts of engine.c, define them.
 */
#include "inputs.h"
#include "observed.h"

static void probe_emitted(duk_compiler_ctx *compiler, const duk_compiler_instr *instruction);
static void probe_compiled(duk_compiler_ctx *compiler, duk_hcompfunc *function);
static void probe_executing(duk_hthread *thr);
static void probe_returning(duk_hthread *thr);
static void probe_tail_call(duk_hthread *thr);
static void probe_bound_call(const duk_hobject *function);
static void probe_new_error(duk_hthread *thr);
static void probe_limit(duk_hthread *thr, const char *message);
static void probe_new_native(duk_hthread *thr, duk_c_function function);
static void probe_arguments(duk_hthread *thr);
static void probe_result(duk_hthread *thr);
static uint64_t property_accesses;

/* Limits throw these, and their texts say which, also where the options leave texts out.  Memory that really
 * runs out has ended the run before it gets here.
 */
#undef DUK_ERROR_RANGE
#undef DUK_ERROR_ALLOC_FAILED
#if defined(DUK_USE_VERBOSE_ERRORS)
#define PROBED_THROW(thr, thrower, message)                                                                  \
	thrower((thr), DUK_FILE_MACRO, (duk_int_t) DUK_LINE_MACRO, (message))
#else
#define PROBED_THROW(thr, thrower, message) thrower((thr))
#endif
#define DUK_ERROR_RANGE(thr, message)                                                                        \
	(probe_limit((thr), (message)), PROBED_THROW(thr, duk_err_range, message))
#define DUK_ERROR_ALLOC_FAILED(thr)                                                                          \
	(probe_limit((thr), DUK_STR_ALLOC_FAILED), PROBED_THROW(thr, duk_err_error, DUK_STR_ALLOC_FAILED))

/* The fast executor takes the same steps as Duktape's.  See modules/speed/duk_pool_fast_engine.h. */
#define DUK__FAST_PROBE_FRAME(thr) probe_executing(thr)
#define DUK__FAST_PROBE_RETURN(thr) probe_returning(thr)
#define DUK__FAST_PROBE_TAIL_CALL(thr) probe_tail_call(thr)
#define DUK__FAST_PROBE_BOUND_CALL(function) probe_bound_call(function)
#define DUK__FAST_PROBE_JUMP() (run_steps++)
#define DUK__FAST_PROBE_PROPERTY() (property_accesses++)
#define DUK__FAST_PROBE_TAKES_CALLS (job.inputs != INPUTS_UNSEEN)
