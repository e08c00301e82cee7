/* Which of the processor's optional instructions the desktop's back ends may use. */
#ifndef MOTE_CPU_H
#define MOTE_CPU_H

#include <stdbool.h>

/* The back ends rest on GCC's and Clang's target attributes. Any other compiler builds the portable code. */
#if defined(__GNUC__) && defined(__x86_64__)
#define MOTE_X86_64 1
#elif defined(__GNUC__) && defined(__aarch64__)
#define MOTE_ARM64 1
#endif

/* On x86-64, each of them implies SSSE3 and SSE4.1. */
enum {
    /* AES-NI, or ARMv8's AES. */
    MOTE_CPU_AES = 1 << 0,
    /* PCLMULQDQ, or ARMv8's PMULL. */
    MOTE_CPU_CLMUL = 1 << 1,
    /* SHA-NI, or ARMv8's SHA2. */
    MOTE_CPU_SHA = 1 << 2,
    MOTE_CPU_AVX2 = 1 << 3,
    /* VAES and VPCLMULQDQ. It implies AVX2. */
    MOTE_CPU_VAES = 1 << 4,
    /* AVX-512 F, BW and VL. It implies AVX2. */
    MOTE_CPU_AVX512 = 1 << 5,
    /*
     * x86-64's multiplication to 128 bits. They all have it, and it is listed so that it can be left unused.
     */
    MOTE_CPU_MUL64 = 1 << 6
};

/*
 * Whether the processor and the system support all of `features`, and the environment allows them.
 * MOTECRYPT_PORTABLE=1 allows none. MOTECRYPT_CPU_WITHOUT lists those to leave unused, as in "avx512,vaes":
 * their names above, in lower case. The first call reads the environment, and the rest cost a load.
 */
bool mote_cpu_has(unsigned features);

#endif
