/* The image takes the place of Duktape's ROM data.  The built-ins keep the numbers that they have in RAM,
 * and their C functions become visible, since the image points to them.
 */

//@ find first
#if defined(DUK_USE_ROM_STRINGS)
#error ROM support not enabled, rerun configure.py with --rom-support
//@ replace
#if 0

//@ find
#if defined(DUK_USE_ROM_OBJECTS)
#error RAM support not enabled, rerun configure.py with --ram-support
//@ replace
#if 0

//@ find 2
#error ROM support not enabled, rerun configure.py with --rom-support
#else
//@ replace
#else

//@ find all
DUK_INTERNAL_DECL duk_ret_t duk_bi_...(
//@ replace
duk_ret_t duk_bi_...(

//@ find all
DUK_INTERNAL duk_ret_t duk_bi_...(
//@ replace
duk_ret_t duk_bi_...(

//@ note The image's table of strings is half as large as Duktape's, which saves flash and costs almost no time.

//@ find
lookup_hash &= 0xff;
//@ replace
lookup_hash %= DUK__FLASH_STRING_CHAINS;
