/* The harness wraps these, to see the errors that scripts catch, and where each is thrown. */

//@ find 2
DUK_INTERNAL void duk_err_create_and_throw(
//@ replace
static void unprobed_duk_err_create_and_throw(

//@ find
DUK_INTERNAL void duk_err_setup_ljstate1(
//@ replace
static void unprobed_duk_err_setup_ljstate1(
