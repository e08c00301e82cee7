/*
 * UHASH's first two layers (RFC 4418, sections 5.2 and 5.3): NH by AVX2, and the 64-bit polynomial in one
 * limb.
 */
#include "../kernels/mote_platform_uhash.h"
#include "mote_cpu.h"

#if defined(MOTE_X86_64)

#include "mote_stack.h"

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

/* p = 2^64 - OFFSET. */
#define OFFSET 59

__extension__ typedef unsigned __int128 wide;

/*
 * Four words of one block, and if `is_pair` the same four of the next. Otherwise zeros, whose product adds
 * nothing.
 */
AVX2 MOTE_INLINE __m256i load(const void *words, bool is_pair)
{
    const __m128i *p = words;
    __m128i next = is_pair ? _mm_loadu_si128(p + 2) : _mm_setzero_si128();
    return _mm256_inserti128_si256(_mm256_castsi128_si256(_mm_loadu_si128(p)), next, 1);
}

/* NH multiplies each word of a block's first half by its like in the second, each with its key word added. */
AVX2 MOTE_INLINE void add_blocks(__m256i *sums, size_t iterations, const uint32_t *key, const uint8_t *data,
                                 bool is_pair)
{
    const __m256i first = load(data, is_pair), second = load(data + 16, is_pair);
    __m256i k = load(key, is_pair);
#pragma GCC unroll 4
    for (size_t i = 0; i < iterations; i++) {
        __m256i x = _mm256_add_epi32(first, k);
        /* One iteration's key for the second half is the next one's for the first. */
        k = load(key + 4 * i + 4, is_pair);
        __m256i y = _mm256_add_epi32(second, k);
        __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64(x, 32), _mm256_srli_epi64(y, 32));
        sums[i] = _mm256_add_epi64(sums[i], _mm256_add_epi64(_mm256_mul_epu32(x, y), odd));
    }
}

AVX2 MOTE_INLINE void nh_for(size_t iterations, uint64_t *totals, const uint32_t *key, const uint8_t *data,
                             size_t count)
{
    const __m256i zero = _mm256_setzero_si256();
    __m256i sums[MOTE_UHASH_MAX_ITERATIONS] = {zero, zero, zero, zero};
    for (; count >= 2; count -= 2, key += 16, data += 2 * MOTE_NH_BLOCK)
        add_blocks(sums, iterations, key, data, true);
    if (count)
        add_blocks(sums, iterations, key, data, false);
#pragma GCC unroll 4
    for (size_t i = 0; i < iterations; i++) {
        __m128i sum = _mm_add_epi64(_mm256_castsi256_si128(sums[i]), _mm256_extracti128_si256(sums[i], 1));
        totals[i] += (uint64_t)_mm_cvtsi128_si64(_mm_add_epi64(sum, _mm_unpackhi_epi64(sum, sum)));
    }
}

/* With a constant number of iterations, the sums stay in registers. */
AVX2 MOTE_INLINE void nh(uint64_t *totals, size_t iterations, const uint32_t *key, const uint8_t *data,
                         size_t count)
{
    if (iterations == 1)
        nh_for(1, totals, key, data, count);
    else if (iterations == 2)
        nh_for(2, totals, key, data, count);
    else if (iterations == 3)
        nh_for(3, totals, key, data, count);
    else
        nh_for(4, totals, key, data, count);
}

/* `x` if the low bit of `bit` is set, and otherwise zero. */
MOTE_INLINE uint64_t masked(uint64_t x, uint64_t bit)
{
    return x & (uint64_t)(int64_t)(int32_t)mote_mask(bit & 1);
}

/* (k * y + m) mod p. */
MOTE_INLINE uint64_t step(uint64_t y, uint64_t k, uint64_t m)
{
    /* k < 2^57, so the high half times the offset is below 2^63, and the sum below 2p. */
    wide product = (wide)k * y + m;
    wide sum = (wide)(uint64_t)product + (uint64_t)(product >> 64) * OFFSET;
    return (uint64_t)sum + masked(OFFSET, (uint64_t)((sum + OFFSET) >> 64));
}

/*
 * As in mote_uhash_poly.c, the step for the marker p - 1 is always computed, and kept or dropped by a mask.
 */
MOTE_INLINE void poly64(uint32_t limbs[2], const uint32_t key[2], uint64_t m)
{
    uint64_t y = (uint64_t)limbs[1] << 32 | limbs[0], k = (uint64_t)key[1] << 32 | key[0];
    uint64_t out_of_range = ((m >> 32) + 1) >> 32;
    y ^= masked(y ^ step(y, k, ~(uint64_t)OFFSET), out_of_range);
    y = step(y, k, m - masked(OFFSET, out_of_range));
    limbs[0] = (uint32_t)y;
    limbs[1] = (uint32_t)(y >> 32);
}

AVX2 MOTE_STACK_USER hash_blocks(uint64_t *sums, size_t iterations, const uint32_t *key, const uint8_t *data,
                                 size_t count)
{
    nh(sums, iterations, key, data, count);
    return mote_stack_end();
}

AVX2 MOTE_STACK_USER hash_chunks(mote_uhash *state, const mote_uhash_key *key, const uint8_t *data,
                                 size_t count)
{
    for (; count; count--, data += MOTE_UHASH_CHUNK) {
        /* L1-HASH adds the chunk's length in bits. */
        enum { BITS = 8 * MOTE_UHASH_CHUNK };
        uint64_t hashes[MOTE_UHASH_MAX_ITERATIONS] = {BITS, BITS, BITS, BITS};
        nh(hashes, key->iterations, key->l1, data, MOTE_UHASH_CHUNK / MOTE_NH_BLOCK);
        for (size_t i = 0; i < key->iterations; i++)
            poly64(state->y[i], key->each[i].k64, hashes[i]);
    }
    return mote_stack_end();
}

bool mote_platform_nh(uint64_t *sums, size_t iterations, const uint32_t *key, const uint8_t *data,
                      size_t count)
{
    if (!mote_cpu_has(MOTE_CPU_AVX2))
        return false;
    mote_wipe_stack(hash_blocks(sums, iterations, key, data, count));
    return true;
}

size_t mote_platform_uhash(mote_uhash *state, const mote_uhash_key *key, const uint8_t *data, size_t length)
{
    if (length <= MOTE_UHASH_CHUNK || state->chunks >= MOTE_UHASH_POLY64_WORDS ||
        !mote_cpu_has(MOTE_CPU_AVX2))
        return 0;
    size_t count = (length - 1) / MOTE_UHASH_CHUNK, room = MOTE_UHASH_POLY64_WORDS - state->chunks;
    count = count < room ? count : room;
    mote_wipe_stack(hash_chunks(state, key, data, count));
    state->chunks += count;
    return count * MOTE_UHASH_CHUNK;
}

#endif
