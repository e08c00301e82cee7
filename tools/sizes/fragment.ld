/* Code lies near 0, where unresolved names point, so that a call to one is as short as in a real firmware. */
SECTIONS
{
  .text 0x10000 : { *(.text .text.*) }
  .rodata 0x3c000000 : { *(.rodata .rodata.* .srodata .srodata.*) }
  .data 0x3fc80000 : { *(.data .data.* .sdata .sdata.*) }
  .bss : { *(.bss .bss.* .sbss .sbss.*) }
}
