/*
 * What the loops of mote_simd_*.h stand on. They are written once, in the compiler's vector types, and a back
 * end compiles them for its own instructions. Before it includes this, it defines:
 *
 *   TARGET   the attribute that allows those instructions, so that no other code is compiled for them
 *   WIDTH    the blocks in a vector
 *
 * Then it defines each primitive that is declared here. All of them work on each block of a vector alike.
 */
#ifndef MOTE_SIMD_H
#define MOTE_SIMD_H

#include "../kernels/mote_aes.h"
#include "mote_stack.h"

#define SIMD TARGET MOTE_INLINE
#define KERNEL TARGET MOTE_STACK_USER

/* Independent vectors in flight, to hide the instructions' latency. */
#define LANES 8
#define UNROLLED _Pragma("GCC unroll 8")

/* A block is two halves, and the low one comes first. */
typedef uint64_t block __attribute__((vector_size(16)));
typedef uint64_t vector __attribute__((vector_size(16 * WIDTH)));
typedef uint64_t unaligned_block __attribute__((vector_size(16), aligned(1), may_alias));
typedef uint64_t unaligned_vector __attribute__((vector_size(16 * WIDTH), aligned(1), may_alias));

SIMD vector broadcast(block);
/* The XOR of a vector's blocks. */
SIMD block fold(vector);
SIMD vector reverse_bytes(vector);
SIMD vector swap_halves(vector);

/* Carry-less products: of the low halves, of the high halves, and the sum of the other two. */
SIMD vector multiply_low(vector, vector);
SIMD vector multiply_high(vector, vector);
SIMD vector multiply_across(vector, vector);

/*
 * AES is `first_round` with round key 0, `middle_round` with each key but the last two, and `last_rounds`
 * with those. Processors cut the rounds in different places, so only the end result is FIPS 197's.
 */
SIMD vector first_round(vector, vector key, bool decrypt);
SIMD vector middle_round(vector, vector key, bool decrypt);
SIMD vector last_rounds(vector, vector key, vector last_key, bool decrypt);

SIMD block load_block(const void *blocks, size_t index)
{
    return ((const unaligned_block *)blocks)[index];
}

SIMD void store_block(void *blocks, size_t index, block value)
{
    ((unaligned_block *)blocks)[index] = value;
}

SIMD vector load(const void *vectors, size_t index)
{
    return ((const unaligned_vector *)vectors)[index];
}

SIMD void store(void *vectors, size_t index, vector value)
{
    ((unaligned_vector *)vectors)[index] = value;
}

SIMD vector round_key(const void *keys, size_t round)
{
    return broadcast(load_block(keys, round));
}

/* `lanes` and `decrypt` are constants at each use, so the loops unroll and `x` stays in registers. */
SIMD void cipher(const void *keys, size_t rounds, vector *x, size_t lanes, bool decrypt)
{
    UNROLLED
    for (size_t i = 0; i < lanes; i++)
        x[i] = first_round(x[i], round_key(keys, 0), decrypt);
    for (size_t round = 1; round < rounds - 1; round++) {
        UNROLLED
        for (size_t i = 0; i < lanes; i++)
            x[i] = middle_round(x[i], round_key(keys, round), decrypt);
    }
    UNROLLED
    for (size_t i = 0; i < lanes; i++)
        x[i] = last_rounds(x[i], round_key(keys, rounds - 1), round_key(keys, rounds), decrypt);
}

#endif
