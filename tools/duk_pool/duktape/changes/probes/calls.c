/* The harness sees each return and each call of a bound function, to follow an `await`.  It sees each tail call, to
 * keep its caller in traces.
 */

//@ in duk__handle_return
//@ find
tv1 = thr->valstack_top - 1; DUK_TVAL_CHKFAST_INPLACE_FAST(tv1);
//@ replace
probe_returning(thr); tv1 = thr->valstack_top - 1;
	DUK_TVAL_CHKFAST_INPLACE_FAST(tv1);

//@ in duk__call_setup_act_attempt_tailcall
//@ find
duk_hthread_activation_unwind_reuse_norz(thr);
//@ replace
probe_tail_call(thr); duk_hthread_activation_unwind_reuse_norz(thr);

//@ in duk__handle_bound_chain_for_call
//@ find
h_bound = (duk_hboundfunc *) (void *) func;
//@ replace
h_bound = (duk_hboundfunc *) (void *) func; probe_bound_call(func);
