/* Object.assign() copies the properties whose keys are symbols too. */

//@ in duk_bi_object_constructor_assign
//@ find
DUK_ENUM_OWN_PROPERTIES_ONLY
//@ replace
DUK_ENUM_OWN_PROPERTIES_ONLY | DUK_ENUM_INCLUDE_SYMBOLS
