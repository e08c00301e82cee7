/*
 * Each lane sums every fourth block by Horner's rule in r^4. The last step multiplies the lanes by r^4, r^3,
 * r^2 and r instead, after which their sum is the accumulator.
 */
#include "mote_poly1305_avx2.h"

#include "mote_cpu.h"

#if defined(MOTE_X86_64)

#include "mote_stack.h"

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))
#define LIMB 0x3ffffffu
#define EACH_LIMB(i) _Pragma("GCC unroll 5") for (unsigned i = 0; i < 5; i++)

typedef uint64_t lanes __attribute__((vector_size(32)));

/* Four numbers, in limbs of 26 bits. */
typedef struct {
    lanes limb[5];
} numbers;

AVX2 MOTE_INLINE lanes times_five(lanes x)
{
    return x + (x << 2);
}

/* Leaves a limb its 26 bits, and returns the rest. */
AVX2 MOTE_INLINE lanes carry(lanes *limb)
{
    lanes rest = *limb >> 26;
    *limb &= LIMB;
    return rest;
}

/* x *= y, from limbs below 2^28 and 2^27 to limbs below 2^26 + 2^10. The sums on the way stay below 2^60. */
AVX2 MOTE_INLINE void multiply(numbers *x, const numbers *y)
{
    lanes d[5];
    EACH_LIMB(k)
    {
        d[k] = (lanes){0};
        /* Since 2^130 = 5, a product that passes the top limb comes back times 5. */
        EACH_LIMB(i)
        {
            lanes factor = i <= k ? y->limb[k - i] : times_five(y->limb[5 + k - i]);
            d[k] += (lanes)_mm256_mul_epu32((__m256i)x->limb[i], (__m256i)factor);
        }
        /* Or GCC forms all 25 products first, and has no registers to keep them in. */
        __asm__("" : "+x"(d[k]));
    }
    /* Two chains of carries, side by side. */
    d[1] += carry(&d[0]), d[4] += carry(&d[3]);
    d[2] += carry(&d[1]), d[0] += times_five(carry(&d[4]));
    d[3] += carry(&d[2]), d[1] += carry(&d[0]);
    d[4] += carry(&d[3]);
    EACH_LIMB(i)
    {
        x->limb[i] = d[i];
    }
}

/* Unpacking works within each half of a vector, so the lanes get blocks 0, 2, 1 and 3. */
AVX2 MOTE_INLINE void add_blocks(numbers *h, const uint8_t *data)
{
    __m256i first = _mm256_loadu_si256((const void *)data),
            second = _mm256_loadu_si256((const void *)(data + 32));
    lanes low = (lanes)_mm256_unpacklo_epi64(first, second),
          high = (lanes)_mm256_unpackhi_epi64(first, second);
    h->limb[0] += low & LIMB;
    h->limb[1] += low >> 26 & LIMB;
    h->limb[2] += (low >> 52 | high << 12) & LIMB;
    h->limb[3] += high >> 14 & LIMB;
    h->limb[4] += high >> 40 | 1 << 24;
}

/* r^4, r^2, r^3 and r, to suit that order. */
AVX2 MOTE_INLINE void find_powers(numbers *powers, const uint32_t r[5])
{
    numbers factors;
    /* r, r, r and 1. */
    EACH_LIMB(i)
    {
        powers->limb[i] = (lanes){r[i], r[i], r[i], r[i]};
        factors.limb[i] = (lanes){r[i], r[i], r[i], i == 0};
    }
    multiply(powers, &factors);
    /*
     * r^2, 1, r and 1. Setting or masking the first lane takes a form of vmovq that Valgrind 3.19 cannot run.
     */
    EACH_LIMB(i)
    {
        lanes others = {0, i == 0, r[i], i == 0};
        factors.limb[i] = (lanes)_mm256_blend_epi32((__m256i)others, (__m256i)powers->limb[i], 0x03);
    }
    multiply(powers, &factors);
}

/* Leaves every limb below 2^26 but the second, which may pass it by 1. */
AVX2 MOTE_INLINE void add_lanes(uint32_t h[5], const numbers *x)
{
    uint64_t sum = 0;
    EACH_LIMB(i)
    {
        sum += x->limb[i][0] + x->limb[i][1] + x->limb[i][2] + x->limb[i][3];
        h[i] = sum & LIMB;
        sum >>= 26;
    }
    h[0] += 5 * (uint32_t)sum;
    h[1] += h[0] >> 26;
    h[0] &= LIMB;
}

AVX2 MOTE_STACK_USER blocks(mote_poly1305 *state, const uint8_t *data, size_t groups)
{
    numbers h, powers, fourth;
    find_powers(&powers, state->r);
    EACH_LIMB(i)
    {
        fourth.limb[i] = (lanes)_mm256_permute4x64_epi64((__m256i)powers.limb[i], 0);
        h.limb[i] = (lanes){state->h[i]};
    }
    for (; groups > 1; groups--, data += 16 * MOTE_POLY1305_LANES) {
        add_blocks(&h, data);
        multiply(&h, &fourth);
    }
    add_blocks(&h, data);
    multiply(&h, &powers);
    add_lanes(state->h, &h);
    return mote_stack_end();
}

void mote_poly1305_avx2(mote_poly1305 *state, const uint8_t *data, size_t groups)
{
    mote_wipe_stack(blocks(state, data, groups));
}

#endif
