/* For QEMU's mps2-an385 board.  Tests give other values to those under an #if. */
#if !defined(TEST_FREERTOS_CONFIG_H_INCLUDED)
#define TEST_FREERTOS_CONFIG_H_INCLUDED

#include <stddef.h>

#define configCPU_CLOCK_HZ 25000000
#define configTICK_RATE_HZ 1000
#define configUSE_PREEMPTION 1
#define configMAX_PRIORITIES 5
#define configMINIMAL_STACK_SIZE 256
#define configMAX_SYSCALL_INTERRUPT_PRIORITY 0x40
#define configCHECK_FOR_STACK_OVERFLOW 2
#define configUSE_MUTEXES 1
#define configUSE_IDLE_HOOK 0
#define configUSE_TICK_HOOK 1
#define configUSE_MALLOC_FAILED_HOOK 1
#define configKERNEL_PROVIDED_STATIC_MEMORY 1
#define INCLUDE_vTaskDelay 1
#define INCLUDE_vTaskDelete 1

/* The count wraps while the tests wait. */
#define configINITIAL_TICK_COUNT ((TickType_t) -10)

#if !defined(configTICK_TYPE_WIDTH_IN_BITS)
#define configTICK_TYPE_WIDTH_IN_BITS TICK_TYPE_WIDTH_32_BITS
#endif
#if !defined(configTOTAL_HEAP_SIZE)
#define configTOTAL_HEAP_SIZE 98304
#endif

/* The names in picolibc's vector table. */
#define vPortSVCHandler arm_svc_isr
#define xPortPendSVHandler arm_pendsv_isr
#define xPortSysTickHandler arm_systick_isr

/* board.c has these. */
extern size_t traced_bytes;
__attribute__((noreturn)) void kernel_assert_failed(const char *file, int line);

#if !defined(NDEBUG)
#define configASSERT(fact) ((fact) ? (void) 0 : kernel_assert_failed(__FILE__, __LINE__))
#define traceMALLOC(block, size) (traced_bytes += (size))
#define traceFREE(block, size) (traced_bytes -= (size))
#endif

#endif
