/*
 * Wiping what a compiler spills. A function that holds secrets in variables is MOTE_STACK_USER, calls
 * only what is inlined, and returns mote_stack_end(). Its caller hands that to mote_wipe_stack. So the wipe
 * fits the frame, whatever the compiler and its options.
 */
#ifndef MOTE_STACK_H
#define MOTE_STACK_H

#include "../kernels/mote_bytes.h"

#define MOTE_STACK_USER static __attribute__((noinline)) uintptr_t

MOTE_INLINE uintptr_t mote_stack_pointer(void)
{
    uintptr_t pointer;
#if defined(__aarch64__)
    __asm__ volatile("mov %0, sp" : "=r"(pointer) : : "memory");
#else
    __asm__ volatile("mov %%rsp, %0" : "=r"(pointer) : : "memory");
#endif
    return pointer;
}

MOTE_INLINE uintptr_t mote_stack_end(void)
{
    /* A function that calls no other may use this much beyond the stack pointer. */
    enum { RED_ZONE = 128 };
    return mote_stack_pointer() - RED_ZONE;
}

MOTE_INLINE void mote_wipe_stack(uintptr_t end)
{
    size_t length = mote_stack_pointer() - end;
    mote_wipe(__builtin_alloca(length), length);
}

#endif
