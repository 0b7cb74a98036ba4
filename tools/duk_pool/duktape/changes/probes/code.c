/* The harness keeps each instruction's line, lists the compiled functions, sees which run, and measures the
 * progress of loops.  No line is added, since tracebacks show the engine's line numbers.
 */

//@ in duk__emit
//@ find
instr->ins = ins;
//@ replace
instr->ins = ins; probe_emitted(comp_ctx, instr);

//@ find
instr->ins = DUK_ENC_OP_ABC(DUK_OP_JUMP, 0);
//@ replace
instr->ins = DUK_ENC_OP_ABC(DUK_OP_JUMP, 0); probe_emitted(comp_ctx, instr);

//@ find
/* Note: 'q_instr' is still used below */
//@ replace
probe_compiled(comp_ctx, h_res);

//@ find
restart_execution:
//@ replace
restart_execution: probe_executing(entry_thread->heap->curr_thread);

//@ find
case DUK_OP_JUMP: {
//@ replace
case DUK_OP_JUMP: { run_steps++;
