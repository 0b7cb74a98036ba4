/* Linked into a program for the Cortex-M3, makes every unaligned access fault. */
#include <stdint.h>

#define CONFIGURATION_AND_CONTROL (*(volatile uint32_t *) 0xe000ed14u)
#define UNALIGN_TRP 8u

__attribute__((constructor)) static void trap_unaligned_access(void) {
	CONFIGURATION_AND_CONTROL |= UNALIGN_TRP;
}
