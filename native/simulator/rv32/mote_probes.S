// What the linker's --wrap puts around the stand-in, and between the engine and native code. A probe adds
// exactly its own instructions to mote_uncounted, which only assembly can do. src/node/build/rv32.ts writes
// the list of them.
    .option arch, +zicsr
    // The linker would otherwise shorten some of the sequences that are counted here.
    .option norelax

    .bss
    .balign 4
    .globl mote_uncounted
mote_uncounted:
    .zero 4

    .text

.macro wrapper name
    .globl __wrap_\name
__wrap_\name:
.endm

// Leaves out these four instructions, and some others.
.macro discount others
    lui t0, %hi(mote_uncounted)
    lw t1, %lo(mote_uncounted)(t0)
    addi t1, t1, 4 + \others
    sw t1, %lo(mote_uncounted)(t0)
.endm

// Three instructions, unless it ends the run.
.macro expect_unlocked
    lui t0, %hi(mote_stand_in_locked)
    lbu t0, %lo(mote_stand_in_locked)(t0)
    beqz t0, 1f
    tail mote_stand_in_expect_unlocked
1:
.endm

// A function of the stand-in: nothing is counted from its first instruction to its return.
.macro uncounted name
    wrapper \name
    csrr t0, minstret
    addi sp, sp, -16
    sw ra, 12(sp)
    sw t0, 8(sp)
    call __real_\name
    lw ra, 12(sp)
    lw t2, 8(sp)
    addi sp, sp, 16
    lui t0, %hi(mote_uncounted)
    lw t1, %lo(mote_uncounted)(t0)
    sub t1, t1, t2
    addi t1, t1, 4 // the four that follow
    csrr t2, minstret
    add t1, t1, t2
    sw t1, %lo(mote_uncounted)(t0)
    ret
.endm

// A function of the engine, which must not be entered with the lock.
.macro unlocked_before name
    wrapper \name
    expect_unlocked
    discount 3 + 2 // a tail or a call is two instructions
    tail __real_\name
.endm

// A native function, which must not return with the lock. Each half is discounted alone, since it may throw.
.macro unlocked_after name
    wrapper \name
    addi sp, sp, -16
    sw ra, 12(sp)
    discount 2 + 2
    call __real_\name
    lw ra, 12(sp)
    addi sp, sp, 16
    expect_unlocked
    discount 2 + 3 + 1
    ret
.endm

#include "mote_probe_list.h"
