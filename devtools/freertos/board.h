/* The hooks that the kernel calls, and a way to start tasks. */
#if !defined(TEST_BOARD_H_INCLUDED)
#define TEST_BOARD_H_INCLUDED

#include "FreeRTOS.h"
#include "task.h"

#include "check.h"

enum { LOW_PRIORITY = 1, MIDDLE_PRIORITY, HIGH_PRIORITY };

extern unsigned int failed_allocations;
/* Runs in the tick's interrupt, unless NULL. */
extern void (*volatile on_tick)(void);

void start_task(TaskFunction_t body, void *argument, size_t stack_bytes, UBaseType_t priority);

__attribute__((noreturn)) void pass(void);

#endif
