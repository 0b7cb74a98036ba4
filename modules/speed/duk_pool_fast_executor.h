/* The fast executor: a loop in front of Duktape's executor that runs the common case of the common opcodes.
 *
 * Duktape's executor calls it to fetch an instruction.  It runs instructions until it meets one that it does
 * not know, or a case that is not simple, and returns that instruction without having changed anything.
 * Duktape runs that one, and calls again.  Both work on the same registers, activations and bytecode.
 *
 * `pc` points to the running instruction, where Duktape's counter points to the next one.
 *
 * The program counter and the frame's address are local variables.  Whatever can allocate, throw or run a
 * finalizer therefore comes after DUK__SHARE_PC(), and is followed by a jump that reads them again.
 */

#define DUK__SHARE_PC() (*thr->ptr_curr_pc = pc + 1)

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

/* Whether `next` reads a property of the register `number` into that register, and uses it for nothing else.
 * The object then need not be copied there first.
 */
DUK__FAST_INLINE duk_bool_t duk__reads_property_of(duk_instr_t next, duk_uint32_t number) {
	return (DUK_DEC_OP(next) & ~DUK_BC_REGCONST_C) == DUK_OP_GETPROP && DUK_DEC_A(next) == number &&
	       DUK_DEC_B(next) == number && ((next & DUK_BC_REGCONST_C) || DUK_DEC_C(next) != number);
}

/* The key's entry in an object that has a shape, or else -1.  Such an object has at least one key. */
DUK__FAST_INLINE duk_int_t duk__entry_in_shape(duk_hobject *object, duk_tval *key) {
	if (!DUK__HAS_SHAPE(object) || !DUK_TVAL_IS_STRING(key)) {
		return -1;
	}
	return duk__scan_keys(DUK__KEYS_OF_SHAPE(DUK__SHAPE_OF(object)),
	                      (duk_int_t) DUK_HOBJECT_GET_ENEXT(object), DUK_TVAL_GET_STRING(key));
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
	duk_int_t answer;
	duk_uint32_t number;
	duk_tval *target;
	duk_heaphdr *unreferenced;
	duk_tval spare;

read_state:
	pc = *thr->ptr_curr_pc - 1;
	registers = thr->valstack_bottom;
	for (;;) {
		instruction = *++pc;
#if defined(DUK_USE_INTERRUPT_COUNTER)
		if (thr->interrupt_counter <= 0) {
			goto leave;
		}
		thr->interrupt_counter--;
#endif
		switch (DUK_DEC_OP(instruction)) {
		/* Moves and constants. */
		case DUK_OP_LDTHIS:
			left = registers - 1, number = DUK_DEC_BC(instruction);
			goto load;
		case DUK_OP_LDREG:
			left = DUK__BC, number = DUK_DEC_A(instruction);
		load:
			if (duk__reads_property_of(pc[1], number)) {
				instruction = *++pc;
				right = DUK__C;
				goto get;
			}
			source = left, target = registers + number;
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
			DUK_ASSERT(DUK_DEC_OP(pc[1]) == DUK_OP_JUMP);
			pc++;
			if (truth != (instruction >> 1 & 1)) {
				continue;
			}
			instruction = *pc;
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
				answer = duk__compare_doubles(left, right, 0);
				goto answer_to_a;
			}
			truth = duk__integer_of(left) < duk__integer_of(right);
			goto truth_to_a;
		case DUK__GROUP(DUK_OP_GE):
			left = DUK__C, right = DUK__B;
			goto less_or_equal;
		case DUK__BINARY(DUK_OP_LE, less_or_equal):
			if (!DUK__ARE_INTEGERS) {
				answer = duk__compare_doubles(left, right, 1);
				goto answer_to_a;
			}
			truth = duk__integer_of(left) <= duk__integer_of(right);
			goto truth_to_a;
		case DUK_OP_TYPEOF:
			DUK_TVAL_SET_STRING(&spare, DUK_HTHREAD_GET_STRING(thr, duk_js_typeof_stridx(DUK__BC)));
			source = &spare;
			goto copy_to_a;

		case DUK__GROUP(DUK_OP_INSTOF):
			answer = duk__is_instance(thr, DUK__B, DUK__C);
		answer_to_a:
			if (answer < 0) {
				goto leave;
			}
			truth = (duk_bool_t) answer;
			goto truth_to_a;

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
			if (duk__compute_doubles(instruction, left, right, &spare)) {
				source = &spare;
				goto copy_to_a;
			}
			DUK__SHARE_PC();
			if (DUK_BC_NOREGCONST_OP(instruction) != DUK_OP_ADD || !duk__push_joined(thr, left, right)) {
				goto leave;
			}
			goto pushed_to_a;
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
			target = duk__find_variable(thr, DUK__CONSTANT_BC, DUK_PROPDESC_FLAG_WRITABLE);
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
		case DUK__GROUP(DUK_OP_GETPROPC):
			DUK__FAST_PROBE_PROPERTY();
			left = DUK__B, right = DUK__C;
			source = DUK_TVAL_IS_OBJECT(left) && DUK_TVAL_IS_STRING(right)
			             ? duk__fast_find(thr, DUK_TVAL_GET_OBJECT(left), DUK_TVAL_GET_STRING(right), 0)
			             : duk__fast_get(thr, left, right, &spare);
			/* Duktape prepares an error if a method is no function, and takes its line from the activation.
			 */
			if (source == NULL || !DUK_TVAL_IS_OBJECT(source) ||
			    !DUK_HOBJECT_IS_CALLABLE(DUK_TVAL_GET_OBJECT(source))) {
				thr->callstack_curr->curr_pc = pc + 1;
				goto leave;
			}
			goto copy_to_a;
		case DUK__BINARY(DUK_OP_GETPROP, get):
			DUK__FAST_PROBE_PROPERTY();
			if (DUK_TVAL_IS_OBJECT(left)) {
				duk_hobject *object = DUK_TVAL_GET_OBJECT(left);

				if (!duk__is_unsigned(right)) {
					if ((answer = duk__entry_in_shape(object, right)) >= 0) {
						source = DUK__VALUES_OF(thr->heap, object) + answer;
						goto copy_to_a;
					}
				} else if (DUK_HOBJECT_IS_BUFOBJ(object)) {
					if (duk__read_typed(thr->heap, object, duk__low_word(right), &integer)) {
						goto integer_to_a;
					}
				} else if (!DUK__FLASH_HOLDS(object) &&
				           (source = duk__find_item(thr->heap, object, duk__low_word(right))) != NULL) {
					goto copy_to_a;
				}
			}
			source = duk__fast_get(thr, left, right, &spare);
			if (source != NULL) {
				goto copy_to_a;
			}
			/* If the load before it was skipped, that is now left to Duktape instead. */
			if (left != DUK__B) {
				instruction = *--pc;
			}
			goto leave;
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
			if (DUK_TVAL_IS_OBJECT(left) &&
			    (answer = duk__entry_in_shape(DUK_TVAL_GET_OBJECT(left), right)) >= 0) {
				target = DUK__VALUES_OF(thr->heap, DUK_TVAL_GET_OBJECT(left)) + answer;
				goto copy;
			}
			target = duk__fast_place(thr, left, right);
			if (target != DUK__ABSENT(thr)) {
				goto copy_to_found;
			}
			if (!duk__may_add(thr, DUK_TVAL_GET_OBJECT(left), DUK_TVAL_GET_STRING(right))) {
				goto leave;
			}
			DUK__SHARE_PC();
			duk__add_own(thr, DUK_TVAL_GET_OBJECT(left), right, source);
			goto read_state;

		/* Literals and closures. */
		case DUK_OP_NEWOBJ:
			DUK__SHARE_PC();
			(void) duk__push_new(thr, sizeof(duk_hobject), DUK__PLAIN_FLAGS(OBJECT),
			                     DUK__BUILTIN(thr, DUK_BIDX_OBJECT_PROTOTYPE));
			duk__pop_into(thr, DUK_DEC_BC(instruction));
			goto read_state;
		case DUK_OP_NEWARR:
			DUK__SHARE_PC();
			(void) duk__push_new_array(thr);
			duk__pop_into(thr, DUK_DEC_BC(instruction));
			goto read_state;
		case DUK_OP_MPUTOBJ:
		case DUK_OP_MPUTARR:
			DUK__SHARE_PC();
			if (!(DUK_DEC_OP(instruction) == DUK_OP_MPUTOBJ ? duk__fill_object : duk__fill_array)(
					thr, DUK_TVAL_GET_OBJECT(DUK__A), DUK_DEC_B(instruction), DUK_DEC_C(instruction))) {
				goto leave;
			}
			goto read_state;
#if defined(DUK_USE_REGEXP_SUPPORT)
		case DUK_OP_REGEXP_CC:
			DUK__SHARE_PC();
			if (!duk__push_regexp(thr, constants + DUK_DEC_B(instruction),
			                      constants + DUK_DEC_C(instruction))) {
				goto leave;
			}
			goto pushed_to_a;
#endif
		case DUK_OP_CLOSURE:
			DUK__SHARE_PC();
			if (!duk__push_closure(thr, DUK_DEC_BC(instruction))) {
				goto leave;
			}
		pushed_to_a:
			duk__pop_into(thr, DUK_DEC_A(instruction));
			goto read_state;

		/* Variables outside the registers. */
		case DUK_OP_GETVAR:
			source = duk__find_variable(thr, DUK__CONSTANT_BC, 0);
			if (source == NULL) {
				goto leave;
			}
			goto copy_to_a;
		case DUK_OP_PUTVAR:
			source = DUK__A, target = duk__find_variable(thr, DUK__CONSTANT_BC, DUK_PROPDESC_FLAG_WRITABLE);
			goto copy_to_found;

		/* Calls.  The first two opcodes load a function, with undefined as its `this` in the next register.
		 */
		case DUK__GROUP(DUK_OP_CSVAR):
			source = duk__find_variable(thr, DUK__B, 0), target = DUK__A;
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
		if (unreferenced == NULL && duk__tests_result(pc[1], instruction)) {
			instruction = *++pc;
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
