/* Each suite tests what the build's switches allow.  A failed check ends the program. */
#if !defined(TEST_SUITES_H_INCLUDED)
#define TEST_SUITES_H_INCLUDED

void test_init(void);
void test_pools(void);
void test_arena(void);
void test_cache(void);
void test_compression(void);
void test_diagnostics(void);
void test_inspect(void);
void test_checked(void);
void test_recorder(void);
void test_static(void);
void test_random(void);

#endif
