// The emulated board. From low addresses to high: code, the image, the C stack, static data, the C heap,
// a gap, the collector's stack.
#ifndef MOTE_BOARD_H
#define MOTE_BOARD_H

#include <stdint.h>

// From the linker script, which src/node/build/rv32.ts writes.
extern char mote_flash_start[], mote_ram_start[], mote_ram_end[];
extern char mote_collector_stack_start[], mote_collector_stack_end[];
extern const uint8_t mote_image[];

// Naming the extension in -march would make GCC choose a C library for another processor.
#define MOTE_CSR(instruction) ".option push\n.option arch, +zicsr\n" instruction "\n.option pop\n"

#endif
