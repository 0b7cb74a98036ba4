/* The fast executor: a loop in front of Duktape's executor that runs the common case of the common opcodes.
 *
 * Duktape's executor calls it to fetch an instruction.  It runs instructions until it meets one that it does
 * not know, or a case that is not simple, and returns that instruction without having changed anything.
 * Duktape runs that one, and calls again.  Both work on the same registers, activations and bytecode.
 *
 * The program counter and the frame's address are local variables.  Whatever can allocate, throw or run a
 * finalizer therefore comes after DUK__SHARE_PC(), and is followed by a jump that reads them again.
 */

#define DUK__SHARE_PC() (*thr->ptr_curr_pc = pc)

/* An instruction's operands.  In a group of four opcodes, the lowest two bits make B and C constants. */
#define DUK__A (registers + DUK_DEC_A(instruction))
#define DUK__BC (registers + DUK_DEC_BC(instruction))
#define DUK__CONSTANT_BC (constants + DUK_DEC_BC(instruction))
#define DUK__B ((instruction & DUK_BC_REGCONST_B ? constants : registers) + DUK_DEC_B(instruction))
#define DUK__C ((instruction & DUK_BC_REGCONST_C ? constants : registers) + DUK_DEC_C(instruction))

/* clang-format off */
#define DUK__GROUP(opcode) (opcode): case (opcode) + 1: case (opcode) + 2: case (opcode) + 3

/* Begins the code at `label` for a group of opcodes, with `left` and `right` as the operands B and C. */
#define DUK__BINARY(opcode, label) \
	(opcode): \
		left = registers + DUK_DEC_B(instruction), right = registers + DUK_DEC_C(instruction); \
		goto label; \
	case (opcode) + DUK_BC_REGCONST_C: \
		left = registers + DUK_DEC_B(instruction), right = constants + DUK_DEC_C(instruction); \
		goto label; \
	case (opcode) + DUK_BC_REGCONST_B: \
	case (opcode) + DUK_BC_REGCONST_B + DUK_BC_REGCONST_C: \
		left = constants + DUK_DEC_B(instruction), right = DUK__C; \
	label
/* clang-format on */

#define DUK__ARE_INTEGERS (duk__is_integer(left) && duk__is_integer(right))

/* Whether `next` tests the register A of `instruction`. */
DUK__FAST_INLINE duk_bool_t duk__tests_result(duk_instr_t next, duk_instr_t instruction) {
	return (next | (DUK_OP_IFTRUE_R ^ DUK_OP_IFFALSE_R)) ==
	       DUK_ENC_OP_BC(DUK_OP_IFFALSE_R, DUK_DEC_A(instruction));
}

/* Adds a property to an ordinary object that lacks it.  Returns false if a prototype has a say in that. */
DUK_LOCAL DUK_NOINLINE duk_bool_t duk__add_property(duk_hthread *thr, duk_hobject *object, duk_hstring *key,
                                                    duk_tval *value) {
	duk_hobject *prototype = DUK__PROTOTYPE_FIELD(thr->heap, object);
	duk_int_t entry;
	duk_tval copy;

	if (!DUK_HOBJECT_HAS_EXTENSIBLE(object) ||
	    (prototype != NULL && duk__fast_find(thr, prototype, key, DUK_PROPDESC_FLAG_WRITABLE) == NULL)) {
		return 0;
	}
	/* A collection may move the value stack. */
	DUK_TVAL_SET_TVAL(&copy, value);
	entry = duk__hobject_alloc_entry_checked(thr, object, key);
	DUK_TVAL_SET_TVAL(DUK_HOBJECT_E_GET_VALUE_TVAL_PTR(thr->heap, object, entry), &copy);
	DUK_HOBJECT_E_SET_FLAGS(thr->heap, object, entry, DUK_PROPDESC_FLAGS_WEC);
	DUK_TVAL_INCREF_FAST(thr, &copy);
	return 1;
}

/* `entry` is the call that Duktape's executor was started for.  `shared_constants` gets those of the function
 * that the returned instruction belongs to.
 */
DUK_LOCAL DUK_NOINLINE duk_instr_t duk__fast_execute(duk_hthread *thr, duk_activation *entry,
                                                     duk_tval **shared_constants) {
	duk_tval *constants = *shared_constants;
	duk_instr_t *pc;
	duk_tval *registers;
	duk_instr_t instruction;
	duk_tval *left;
	duk_tval *right;
	/* An opcode sets one of these three, and jumps to the code that stores it. */
	duk_tval *source;
	duk_int64_t integer;
	duk_bool_t truth;
	duk_tval *target;
	duk_heaphdr *unreferenced;
	duk_tval spare;

read_state:
	pc = *thr->ptr_curr_pc;
	registers = thr->valstack_bottom;
	for (;;) {
		instruction = *pc++;
#if defined(DUK_USE_INTERRUPT_COUNTER)
		if (thr->interrupt_counter <= 0) {
			goto leave;
		}
		thr->interrupt_counter--;
#endif
		switch (DUK_DEC_OP(instruction)) {
		/* Moves and constants. */
		case DUK_OP_LDREG:
			source = DUK__BC;
			goto copy_to_a;
		case DUK_OP_LDTHIS:
			source = registers - 1, target = DUK__BC;
			goto copy;
		case DUK_OP_STREG:
			source = DUK__A, target = DUK__BC;
			goto copy;
		case DUK_OP_LDCONST:
			source = DUK__CONSTANT_BC;
			goto copy_to_a;
		case DUK_OP_LDINT:
			integer = (duk_int32_t) DUK_DEC_BC(instruction) - (duk_int32_t) DUK_BC_LDINT_BIAS;
			goto integer_to_a;
		case DUK_OP_LDINTX:
			integer =
				(duk_int32_t) ((duk__low_word(DUK__A) << DUK_BC_LDINTX_SHIFT) + DUK_DEC_BC(instruction));
			goto integer_to_a;
		case DUK_OP_LDUNDEF:
			source = DUK__ABSENT(thr), target = DUK__BC;
			goto copy;
		case DUK_OP_LDNULL:
			DUK_TVAL_SET_NULL(&spare);
			source = &spare, target = DUK__BC;
			goto copy;
		case DUK_OP_LDTRUE:
		case DUK_OP_LDFALSE:
			DUK_TVAL_SET_BOOLEAN(&spare, DUK_DEC_OP(instruction) == DUK_OP_LDTRUE);
			source = &spare, target = DUK__BC;
			goto copy;

		/* Jumps.  A jump follows each test, and is skipped if the test holds.  Bit 1 makes the test "if
		 * false". */
		case DUK_OP_IFTRUE_R:
		case DUK_OP_IFFALSE_R:
			truth = duk__is_truthy(DUK__BC);
		test:
			DUK_ASSERT(DUK_DEC_OP(*pc) == DUK_OP_JUMP);
			if (truth != (instruction >> 1 & 1)) {
				pc++;
				continue;
			}
			instruction = *pc++;
			/* fall through */
		case DUK_OP_JUMP:
			DUK__FAST_PROBE_JUMP();
			pc += (duk_int32_t) DUK_DEC_ABC(instruction) - (duk_int32_t) DUK_BC_JUMP_BIAS;
			continue;
		case DUK_OP_NOP:
			continue;

		/* Comparisons. */
		case DUK_OP_LNOT:
			truth = !duk__is_truthy(DUK__BC);
			goto truth_to_a;
		case DUK__GROUP(DUK_OP_EQ):
		case DUK__GROUP(DUK_OP_NEQ):
			left = DUK__B, right = DUK__C;
			if (duk__is_nullish(left) || duk__is_nullish(right)) {
				truth = duk__is_nullish(left) && duk__is_nullish(right);
				goto equality_to_a;
			}
			if (DUK_TVAL_GET_TAG(left) != DUK_TVAL_GET_TAG(right)) {
				goto leave;
			}
			goto compare_strictly;
		case DUK__GROUP(DUK_OP_SEQ):
		case DUK__GROUP(DUK_OP_SNEQ):
			left = DUK__B, right = DUK__C;
		compare_strictly:
			truth = duk__is_same(left, right);
		equality_to_a:
			truth ^= (instruction & (DUK_OP_EQ ^ DUK_OP_NEQ)) != 0;
			goto truth_to_a;
		case DUK__GROUP(DUK_OP_GT):
			left = DUK__C, right = DUK__B;
			goto less;
		case DUK__BINARY(DUK_OP_LT, less):
			if (!DUK__ARE_INTEGERS) {
				goto leave;
			}
			truth = duk__integer_of(left) < duk__integer_of(right);
			goto truth_to_a;
		case DUK__GROUP(DUK_OP_GE):
			left = DUK__C, right = DUK__B;
			goto less_or_equal;
		case DUK__BINARY(DUK_OP_LE, less_or_equal):
			if (!DUK__ARE_INTEGERS) {
				goto leave;
			}
			truth = duk__integer_of(left) <= duk__integer_of(right);
			goto truth_to_a;
		case DUK_OP_TYPEOF:
			DUK_TVAL_SET_STRING(&spare, DUK_HTHREAD_GET_STRING(thr, duk_js_typeof_stridx(DUK__BC)));
			source = &spare;
			goto copy_to_a;

		/* Arithmetic.  No integer stands for -0. */
		case DUK__BINARY(DUK_OP_ADD, add):
			if (!DUK__ARE_INTEGERS) {
				goto doubles;
			}
			integer = duk__integer_of(left) + duk__integer_of(right);
			goto sum_to_a;
		case DUK__BINARY(DUK_OP_SUB, subtract):
			if (!DUK__ARE_INTEGERS) {
				goto doubles;
			}
			integer = duk__integer_of(left) - duk__integer_of(right);
			goto sum_to_a;
		case DUK__BINARY(DUK_OP_MUL, multiply):
			if (!DUK__ARE_INTEGERS || !duk__multiply(left, right, &integer)) {
				goto doubles;
			}
		sum_to_a:
			if (!duk__fits_48_bits(integer)) {
				goto doubles;
			}
			goto integer_to_a;
		case DUK__GROUP(DUK_OP_DIV):
			left = DUK__B, right = DUK__C;
			if (duk__is_unsigned(left) && duk__is_unsigned(right) && duk__low_word(right) != 0 &&
			    duk__low_word(left) % duk__low_word(right) == 0) {
				integer = duk__low_word(left) / duk__low_word(right);
				goto integer_to_a;
			}
		doubles:
			if (!duk__compute_doubles(instruction, left, right, &spare)) {
				goto leave;
			}
			source = &spare;
			goto copy_to_a;
		case DUK__GROUP(DUK_OP_MOD):
			left = DUK__B, right = DUK__C;
			if (!duk__is_unsigned(left) || !duk__is_unsigned(right) || duk__low_word(right) == 0) {
				goto leave;
			}
			integer = duk__low_word(left) % duk__low_word(right);
			goto integer_to_a;
		case DUK__GROUP(DUK_OP_BAND):
		case DUK__GROUP(DUK_OP_BOR):
		case DUK__GROUP(DUK_OP_BXOR):
		case DUK__GROUP(DUK_OP_BASL):
		case DUK__GROUP(DUK_OP_BLSR):
		case DUK__GROUP(DUK_OP_BASR):
			left = DUK__B, right = DUK__C;
			if (!DUK__ARE_INTEGERS) {
				goto leave;
			}
			integer = duk__combine_bits(instruction, duk__low_word(left), duk__low_word(right));
			goto integer_to_a;

		/* ++ and --. */
		case DUK__GROUP(DUK_OP_PREINCP):
		case DUK__GROUP(DUK_OP_PREDECP):
		case DUK__GROUP(DUK_OP_POSTINCP):
		case DUK__GROUP(DUK_OP_POSTDECP):
			DUK__FAST_PROBE_PROPERTY();
			target = duk__fast_place(thr, DUK__B, DUK__C);
			if (target == NULL || !duk__count(target, instruction >> 2, &integer)) {
				goto leave;
			}
			goto integer_to_a;
		case DUK__GROUP(DUK_OP_PREINCV):
			target =
				duk__find_variable(thr, DUK_TVAL_GET_STRING(DUK__CONSTANT_BC), DUK_PROPDESC_FLAG_WRITABLE);
			if (target == NULL) {
				goto leave;
			}
			goto count;
		case DUK__GROUP(DUK_OP_PREINCR):
			target = DUK__BC;
		count:
			if (!duk__count(target, instruction, &integer)) {
				goto leave;
			}
			goto integer_to_a;

		/* Properties. */
		case DUK__BINARY(DUK_OP_GETPROP, get):
			DUK__FAST_PROBE_PROPERTY();
			source = duk__fast_get(thr, left, right, &spare);
			goto found_to_a;
		case DUK__BINARY(DUK_OP_GETPROPC, get_method):
			DUK__FAST_PROBE_PROPERTY();
			source = duk__fast_get(thr, left, right, &spare);
			if (source == NULL || !DUK_TVAL_IS_OBJECT(source) ||
			    !DUK_HOBJECT_IS_CALLABLE(DUK_TVAL_GET_OBJECT(source))) {
				goto leave;
			}
			goto copy_to_a;
		case DUK__GROUP(DUK_OP_PUTPROP):
			left = DUK__A, right = DUK__B, source = DUK__C;
			DUK__FAST_PROBE_PROPERTY();
			if (duk__is_unsigned(right) && DUK_TVAL_IS_OBJECT(left) &&
			    DUK_HOBJECT_IS_BUFOBJ(DUK_TVAL_GET_OBJECT(left))) {
				if (!duk__write_typed(thr->heap, DUK_TVAL_GET_OBJECT(left), duk__low_word(right), source)) {
					goto leave;
				}
				continue;
			}
			target = duk__fast_place(thr, left, right);
			if (target != DUK__ABSENT(thr)) {
				goto copy_to_found;
			}
			DUK__SHARE_PC();
			if (!duk__add_property(thr, DUK_TVAL_GET_OBJECT(left), DUK_TVAL_GET_STRING(right), source)) {
				goto leave;
			}
			goto read_state;

		/* Variables outside the registers. */
		case DUK_OP_GETVAR:
			source = duk__find_variable(thr, DUK_TVAL_GET_STRING(DUK__CONSTANT_BC), 0);
			goto found_to_a;
		case DUK_OP_PUTVAR:
			source = DUK__A;
			target =
				duk__find_variable(thr, DUK_TVAL_GET_STRING(DUK__CONSTANT_BC), DUK_PROPDESC_FLAG_WRITABLE);
			goto copy_to_found;

		/* Calls.  The first two opcodes load a function, with undefined as its `this` in the next register.
		 */
		case DUK__GROUP(DUK_OP_CSVAR):
			source = duk__find_variable(thr, DUK_TVAL_GET_STRING(DUK__B), 0), target = DUK__A;
			goto load_function;
		case DUK_OP_CSREG:
			source = DUK__A, target = DUK__BC;
		load_function:
			if (source == NULL || source == target + 1 || !duk__clear_unless_last(target + 1)) {
				goto leave;
			}
			goto copy;
		case DUK__GROUP(DUK_OP_CALL0):
			DUK__SHARE_PC();
			instruction = duk__fast_call(thr, instruction);
			if (instruction != 0) {
				goto leave;
			}
			goto read_frame;
		case DUK_OP_RETREG:
			source = DUK__BC;
			goto return_source;
		case DUK_OP_RETCONST:
		case DUK_OP_RETCONSTN:
			source = DUK__CONSTANT_BC;
			goto return_source;
		case DUK_OP_RETUNDEF:
			source = DUK__ABSENT(thr);
		return_source:
			DUK__SHARE_PC();
			if (!duk__fast_return(thr, entry, source)) {
				goto leave;
			}
		read_frame:
			DUK__FAST_PROBE_FRAME(thr);
			constants = DUK_HCOMPFUNC_GET_CONSTS_BASE(thr->heap, (duk_hcompfunc *) thr->callstack_curr->func);
			goto read_state;

		default:
			goto leave;
		}

		/* Each store ends with the value that it displaced, since freeing that may run a finalizer. */
	truth_to_a:
		target = DUK__A;
		unreferenced = duk__release(target);
		DUK_TVAL_SET_BOOLEAN(target, truth);
		if (unreferenced == NULL && duk__tests_result(*pc, instruction)) {
			instruction = *pc++;
			goto test;
		}
		goto stored;

	integer_to_a:
		target = DUK__A;
		unreferenced = duk__release(target);
		duk__set_integer(target, integer);
		goto stored;

	copy_to_found:
		if (target == NULL) {
			goto leave;
		}
		goto copy;
	found_to_a:
		if (source == NULL) {
			goto leave;
		}
	copy_to_a:
		target = DUK__A;
	copy:
		DUK_TVAL_INCREF_FAST(thr, source);
		unreferenced = duk__release(target);
		DUK_TVAL_SET_TVAL(target, source);
	stored:
		if (unreferenced != NULL) {
			DUK__SHARE_PC();
			duk_heaphdr_refzero(thr, unreferenced);
			goto read_state;
		}
	}

leave:
	DUK__SHARE_PC();
	*shared_constants = constants;
	return instruction;
}
