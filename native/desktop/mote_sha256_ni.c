/* SHA-256's compression (FIPS 180-4, section 6.2.2) by the x86 SHA extensions. */
#include "../kernels/mote_platform_sha256.h"
#include "mote_cpu.h"

#if defined(MOTE_X86_64)

#include "mote_stack.h"

#include <immintrin.h>

#define SHA __attribute__((target("sha,sse4.1")))

SHA MOTE_INLINE __m128i load(const void *p)
{
    return _mm_loadu_si128(p);
}

SHA MOTE_INLINE __m128i load_big_endian(const uint8_t *p)
{
    return _mm_shuffle_epi8(load(p), _mm_set_epi32(0x0c0d0e0f, 0x08090a0b, 0x04050607, 0x00010203));
}

/* Step 1: the four words of the schedule that follow these sixteen. */
SHA MOTE_INLINE __m128i next_words(__m128i w0, __m128i w4, __m128i w8, __m128i w12)
{
    __m128i w9 = _mm_alignr_epi8(w12, w8, 4);
    return _mm_sha256msg2_epu32(_mm_add_epi32(_mm_sha256msg1_epu32(w0, w4), w9), w12);
}

/* Step 3. After two rounds, a, b, e and f have become c, d, g and h, so the two vectors trade roles. */
SHA MOTE_INLINE void four_rounds(__m128i *abef, __m128i *cdgh, __m128i words, const uint32_t *K)
{
    __m128i sums = _mm_add_epi32(words, load(K));
    *cdgh = _mm_sha256rnds2_epu32(*cdgh, *abef, sums);
    *abef = _mm_sha256rnds2_epu32(*abef, *cdgh, _mm_unpackhi_epi64(sums, sums));
}

SHA MOTE_STACK_USER compress(uint32_t H[8], const uint32_t K[64], const uint8_t *blocks, size_t count)
{
    /* The instructions want a in the highest lane. */
    enum { REVERSED = 0x1b };
    __m128i abcd = _mm_shuffle_epi32(load(H), REVERSED), efgh = _mm_shuffle_epi32(load(H + 4), REVERSED);
    __m128i abef = _mm_unpackhi_epi64(efgh, abcd), cdgh = _mm_unpacklo_epi64(efgh, abcd);

    for (; count; count--, blocks += 64) {
        const __m128i old_abef = abef, old_cdgh = cdgh;
        __m128i w0 = load_big_endian(blocks), w4 = load_big_endian(blocks + 16);
        __m128i w8 = load_big_endian(blocks + 32), w12 = load_big_endian(blocks + 48);
        for (size_t t = 0;; t += 16) {
            four_rounds(&abef, &cdgh, w0, K + t);
            four_rounds(&abef, &cdgh, w4, K + t + 4);
            four_rounds(&abef, &cdgh, w8, K + t + 8);
            four_rounds(&abef, &cdgh, w12, K + t + 12);
            if (t == 48)
                break;
            w0 = next_words(w0, w4, w8, w12);
            w4 = next_words(w4, w8, w12, w0);
            w8 = next_words(w8, w12, w0, w4);
            w12 = next_words(w12, w0, w4, w8);
        }
        abef = _mm_add_epi32(abef, old_abef);
        cdgh = _mm_add_epi32(cdgh, old_cdgh);
    }
    _mm_storeu_si128((void *)H, _mm_shuffle_epi32(_mm_unpackhi_epi64(cdgh, abef), REVERSED));
    _mm_storeu_si128((void *)(H + 4), _mm_shuffle_epi32(_mm_unpacklo_epi64(cdgh, abef), REVERSED));
    return mote_stack_end();
}

bool mote_platform_sha256(uint32_t H[8], const uint32_t K[64], const uint8_t *blocks, size_t count)
{
    if (!mote_cpu_has(MOTE_CPU_SHA))
        return false;
    mote_wipe_stack(compress(H, K, blocks, count));
    return true;
}

#endif
