/* The harness wraps these, to see the errors that scripts catch, and where each is made and thrown. */

//@ find 2
DUK_INTERNAL void duk_err_create_and_throw(
//@ replace
static void unprobed_duk_err_create_and_throw(

//@ find
DUK_INTERNAL void duk_err_setup_ljstate1(
//@ replace
static void unprobed_duk_err_setup_ljstate1(

//@ in duk_bi_error_constructor_shared
//@ find
(void) duk_push_object_helper(thr, flags_and_class, bidx_prototype);
//@ replace
(void) duk_push_object_helper(thr, flags_and_class, bidx_prototype); probe_new_error(thr);
