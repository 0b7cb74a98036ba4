/* Math.random() starts from the board's seed.  Duktape casts the time to 32 bits, which gives every boot the
 * same seed, or else mixes in the heap's address, which no two firmwares share.
 */

//@ find 2
duk_time_get_ecmascript_time(res->heap_thread);
//@ replace
duk__pool_random_seed(res->heap_thread);

//@ find
res->rnd_state[1] ^= tmp_u64;
//@ replace
