/* Property accesses count toward a run's work, since a built-in can make thousands in one step. */

//@ in duk_hobject_getprop duk_hobject_putprop
//@ find first
DUK_ASSERT(thr != NULL);
//@ replace
property_accesses++; DUK_ASSERT(thr != NULL);
