/* split() and search() copy a regular expression by compiling its text again.  The copy can share the bytecode, and
 * scripts that have only literals then need no compiler for them.
 */

//@ in duk_bi_string_prototype_split
//@ find
duk_push_hobject_bidx(thr, DUK_BIDX_REGEXP_CONSTRUCTOR);...duk_replace(thr, 0);
//@ replace d57ecf9f
duk__flash_new_regexp(thr, 0);

//@ in duk__to_regexp_helper
//@ find
duk_push_hobject_bidx(thr, DUK_BIDX_REGEXP_CONSTRUCTOR);...duk_replace(thr, idx);
//@ replace a61a96dd
duk__flash_new_regexp(thr, idx);
