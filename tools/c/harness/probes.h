/* What the engine of a probed harness calls.  The change `probes` puts this after Duktape's internal headers,
 * and renames each wrapped function to unprobed_NAME.  The probe_*.h files, parts of engine.c, define them.
 */
#include "observed.h"

static void probe_emitted(duk_compiler_ctx *compiler, const duk_compiler_instr *instruction);
static void probe_compiled(duk_compiler_ctx *compiler, duk_hcompfunc *function);
static void probe_executing(duk_hthread *thr);
void duk__pool_probe_flash_write(duk_hthread *thr, duk_hstring *key);
