/* Duktape looks at the time once in 262,144 instructions, which take a small CPU most of a second. */

//@ find
#define DUK_HTHREAD_INTCTR_DEFAULT (256L * 1024L)
//@ replace
#if defined(DUK_POOL_WATCHDOG)
#define DUK_HTHREAD_INTCTR_DEFAULT 1024L
#else
#define DUK_HTHREAD_INTCTR_DEFAULT (256L * 1024L)
#endif
