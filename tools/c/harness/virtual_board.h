/* The virtual board that the runtime runs on. */
#if !defined(HARNESS_VIRTUAL_BOARD_H_INCLUDED)
#define HARNESS_VIRTUAL_BOARD_H_INCLUDED

#include "duk_pool_app.h"

const duk_pool_board *open_board(void);
void close_board(void);

/* Virtual milliseconds since the run began. */
double elapsed_ms(void);
void sleep_ms(double duration);

#endif
