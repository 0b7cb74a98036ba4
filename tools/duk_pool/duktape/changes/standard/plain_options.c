/* Two of Duktape's defaults depart from the standard: String.fromCharCode() takes 32 bits, and JSON.stringify() escapes
 * U+2028 and U+2029.
 */

//@ find
#include "duktape.h"
//@ after
#undef DUK_USE_NONSTD_JSON_ESC_U2028_U2029
#undef DUK_USE_NONSTD_STRING_FROMCHARCODE_32BIT
