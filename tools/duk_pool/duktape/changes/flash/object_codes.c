/* Compressing a pointer to flash takes a search, and new objects and closures often have such links. */

//@ find
(h)->prototype16 = DUK_USE_HEAPPTR_ENC16((heap)->heap_udata, (void *) (x));
//@ replace
(h)->prototype16 = duk__flash_code_of((heap), (duk_hobject *) (x));

//@ find
(h)->lex_env16 = DUK_USE_HEAPPTR_ENC16((heap)->heap_udata, (void *) (v));
//@ replace
(h)->lex_env16 = duk__flash_code_of((heap), (duk_hobject *) (v));

//@ find
(h)->var_env16 = DUK_USE_HEAPPTR_ENC16((heap)->heap_udata, (void *) (v));
//@ replace
(h)->var_env16 = duk__flash_code_of((heap), (duk_hobject *) (v));
