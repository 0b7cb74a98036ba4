/* In an object literal, `__proto__: value` sets the prototype.  The compiler makes it an assignment, which reaches the
 * setter of Object.prototype.
 */

//@ in duk__nud_object_literal
//@ find
is_get = (comp_ctx->prev_token.t == DUK_TOK_IDENTIFIER
//@ before
		if (comp_ctx->curr_token.t == DUK_TOK_COLON && comp_ctx->prev_token.str1 != NULL &&
		    DUK_STRCMP((const char *) DUK_HSTRING_GET_DATA(comp_ctx->prev_token.str1), "__proto__") == 0) {
			duk__objlit_flush_keys(comp_ctx, &st);
			reg_temp = DUK__ALLOCTEMPS(comp_ctx, 2);
			(void) duk__objlit_load_key(comp_ctx, res, &comp_ctx->prev_token, reg_temp);
			duk__advance(comp_ctx);
			duk__expr_toforcedreg(comp_ctx, res, DUK__BP_COMMA, reg_temp + 1);
			duk__emit_a_b_c(comp_ctx, DUK_OP_PUTPROP | DUK__EMIT_FLAG_A_IS_SOURCE, st.reg_obj, reg_temp, reg_temp + 1);
			DUK__SETTEMP(comp_ctx, st.temp_start);
			continue;
		}
