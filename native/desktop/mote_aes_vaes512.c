/* Counter mode and GHASH with x86-64's VAES and VPCLMULQDQ, four blocks to an AVX-512 vector. */
#include "mote_desktop_aes.h"

#if defined(MOTE_X86_64)

#define TARGET __attribute__((target("aes,pclmul,vaes,vpclmulqdq,avx512f,avx512bw,avx512vl")))
#define WIDTH 4
#define NATIVE __m512i
#define SHUFFLE_BYTES _mm512_shuffle_epi8
#define SHUFFLE_WORDS _mm512_shuffle_epi32
#define CLMUL _mm512_clmulepi64_epi128
#define AES(step) _mm512_aes##step##_epi128

#include "mote_simd_ctr.h"
#include "mote_simd_ghash.h"
#include "mote_simd_x86.h"

SIMD vector broadcast(block x)
{
    return (vector)_mm512_broadcast_i32x4((__m128i)x);
}

SIMD block fold(vector x)
{
    __m256i half = _mm512_castsi512_si256((__m512i)x) ^ _mm512_extracti64x4_epi64((__m512i)x, 1);
    return (block)(_mm256_castsi256_si128(half) ^ _mm256_extracti128_si256(half, 1));
}

const mote_wide_loops mote_vaes512 = {.ctr = ctr_vectors, .ghash = ghash_vectors};

#endif
