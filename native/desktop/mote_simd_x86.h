/*
 * The primitives of mote_simd.h on x86-64, where the three widths differ only in their intrinsics' names. A
 * back end gives those as NATIVE (the type), SHUFFLE_BYTES, SHUFFLE_WORDS, CLMUL and AES(step).
 */
#ifndef MOTE_SIMD_X86_H
#define MOTE_SIMD_X86_H

#include "mote_simd.h"

#include <immintrin.h>

SIMD vector reverse_bytes(vector x)
{
    return (vector)SHUFFLE_BYTES((NATIVE)x,
                                 (NATIVE)broadcast((block){0x08090a0b0c0d0e0f, 0x0001020304050607}));
}

SIMD vector swap_halves(vector x)
{
    return (vector)SHUFFLE_WORDS((NATIVE)x, 0x4e);
}

SIMD vector multiply_low(vector a, vector b)
{
    return (vector)CLMUL((NATIVE)a, (NATIVE)b, 0x00);
}

SIMD vector multiply_high(vector a, vector b)
{
    return (vector)CLMUL((NATIVE)a, (NATIVE)b, 0x11);
}

SIMD vector multiply_across(vector a, vector b)
{
    return (vector)CLMUL((NATIVE)a, (NATIVE)b, 0x01) ^ (vector)CLMUL((NATIVE)a, (NATIVE)b, 0x10);
}

SIMD vector first_round(vector x, vector key, bool decrypt)
{
    (void)decrypt;
    return x ^ key;
}

SIMD vector middle_round(vector x, vector key, bool decrypt)
{
    return (vector)(decrypt ? AES(dec)((NATIVE)x, (NATIVE)key) : AES(enc)((NATIVE)x, (NATIVE)key));
}

SIMD vector last_rounds(vector x, vector key, vector last_key, bool decrypt)
{
    NATIVE y = (NATIVE)middle_round(x, key, decrypt);
    return (vector)(decrypt ? AES(declast)(y, (NATIVE)last_key) : AES(enclast)(y, (NATIVE)last_key));
}

#endif
