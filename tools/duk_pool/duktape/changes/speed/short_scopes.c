/* Duktape gives each scope its own list of the variables' names.  The scope of a function in flash holds only their
 * values.  modules/speed/duk_pool_fast_layout.h describes it.
 */

//@ in duk_create_activation_environment_record
//@ find
f = (duk_hcompfunc *) func;
//@ before
	/* Duktape adds `arguments` to the scope as a property. */
	if (!DUK_HOBJECT_HAS_CREATEARGS(func) && duk__push_short_scope(thr, func, bottom_byteoff) != NULL) {
		return duk_known_hobject(thr, -1);
	}

//@ in duk_js_close_environment_record
//@ find
varmap = ((duk_hdecenv *) env)->varmap;
//@ before
	if (DUK__HAS_SHAPE(env)) {
		duk__close_short_scope(thr, env);
		return;
	}

//@ in duk__getid_open_decl_env_regs
//@ find
if (env->thread == NULL) {
//@ before
	if (DUK__HAS_SHAPE(&env->obj)) {
		out->value = duk__find_in_short_scope(thr, &env->obj, name);
		out->attrs = DUK_PROPDESC_FLAGS_W;
		out->env = &env->obj;
		out->holder = NULL;
		out->has_this = 0;
		return out->value != NULL;
	}
