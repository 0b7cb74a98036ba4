/* The harness sees each return, to find the line of an `await`, and each tail call, to keep its caller in traces. */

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
