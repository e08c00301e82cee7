/* Counter mode and GHASH with x86-64's VAES and VPCLMULQDQ, two blocks to an AVX2 vector. */
#include "mote_desktop_aes.h"

#if defined(MOTE_X86_64)

#define TARGET __attribute__((target("aes,pclmul,vaes,vpclmulqdq,avx2")))
#define WIDTH 2
#define NATIVE __m256i
#define SHUFFLE_BYTES _mm256_shuffle_epi8
#define SHUFFLE_WORDS _mm256_shuffle_epi32
#define CLMUL _mm256_clmulepi64_epi128
#define AES(step) _mm256_aes##step##_epi128

#include "mote_simd_ctr.h"
#include "mote_simd_ghash.h"
#include "mote_simd_x86.h"

SIMD vector broadcast(block x)
{
    return (vector)_mm256_broadcastsi128_si256((__m128i)x);
}

SIMD block fold(vector x)
{
    return (block)(_mm256_castsi256_si128((__m256i)x) ^ _mm256_extracti128_si256((__m256i)x, 1));
}

const mote_wide_loops mote_vaes256 = {.ctr = ctr_vectors, .ghash = ghash_vectors};

#endif
