/* AES with the x86 AES-NI instructions. Only these functions are compiled for them, so any x86-64 runs the
 * rest. */
#include "../kernels/mote_aes.h"
#include "mote_cpu.h"

#if defined(MOTE_X86_64)

#include <immintrin.h>

#define AES_NI __attribute__((target("aes,sse2")))

/* Independent blocks in flight, to hide the instructions' latency. */
#define LANES 8

AES_NI MOTE_INLINE __m128i load(const void *blocks, size_t index)
{
    return _mm_loadu_si128((const __m128i_u *)blocks + index);
}

AES_NI MOTE_INLINE void store(void *blocks, size_t index, __m128i value)
{
    _mm_storeu_si128((__m128i_u *)blocks + index, value);
}

/* With four equal columns, ShiftRows changes nothing and the last round is SubBytes alone. */
AES_NI static uint32_t sub_word(uint32_t word)
{
    return (uint32_t)_mm_cvtsi128_si32(_mm_aesenclast_si128(_mm_set1_epi32((int)word), _mm_setzero_si128()));
}

/* The round keys, then those of the equivalent inverse cipher (FIPS 197, section 5.3.5). */
AES_NI static void expand(mote_word *schedule, const uint8_t *key, size_t key_length)
{
    size_t rounds = mote_aes_rounds(key_length);
    mote_aes_expand(schedule, key, key_length, sub_word);
    for (size_t i = 0; i <= rounds; i++) {
        __m128i round_key = load(schedule, rounds - i);
        store(schedule + MOTE_AES_SCHEDULE_WORDS, i,
              i == 0 || i == rounds ? round_key : _mm_aesimc_si128(round_key));
    }
}

/* `lanes` and `decrypt` are constants at each use, so the loops unroll and the state stays in registers. */
AES_NI MOTE_INLINE void transform(const mote_word *keys, size_t rounds, mote_word *data, size_t lanes,
                                  bool decrypt)
{
    __m128i x[LANES], key = load(keys, 0);
#pragma GCC unroll 8
    for (size_t i = 0; i < lanes; i++)
        x[i] = _mm_xor_si128(load(data, i), key);
    for (size_t round = 1; round < rounds; round++) {
        key = load(keys, round);
#pragma GCC unroll 8
        for (size_t i = 0; i < lanes; i++)
            x[i] = decrypt ? _mm_aesdec_si128(x[i], key) : _mm_aesenc_si128(x[i], key);
    }
    key = load(keys, rounds);
#pragma GCC unroll 8
    for (size_t i = 0; i < lanes; i++)
        store(data, i, decrypt ? _mm_aesdeclast_si128(x[i], key) : _mm_aesenclast_si128(x[i], key));
}

AES_NI MOTE_INLINE void transform_all(const mote_word *keys, size_t rounds, mote_word *data, size_t count,
                                      bool decrypt)
{
    for (; count >= LANES; count -= LANES, data += 4 * LANES)
        transform(keys, rounds, data, LANES, decrypt);
    for (; count; count--, data += 4)
        transform(keys, rounds, data, 1, decrypt);
}

AES_NI static void blocks(mote_session *session, mote_word *data, size_t count)
{
    const mote_word *keys = session->schedule;
    size_t rounds = mote_aes_rounds(session->key_length);
    if (session->decrypt)
        transform_all(keys + MOTE_AES_SCHEDULE_WORDS, rounds, data, count, true);
    else
        transform_all(keys, rounds, data, count, false);
}

/* A chain is serial, so both XORs of a step are folded into the last round key, off the critical path. */
AES_NI static void chain(mote_session *session, mote_word *state, const uint8_t *data, size_t count)
{
    const mote_word *keys = session->schedule;
    size_t rounds = mote_aes_rounds(session->key_length);
    __m128i first = load(keys, 0), last = _mm_xor_si128(load(keys, rounds), first);
    __m128i x = _mm_xor_si128(load(state, 0), first);
    for (size_t i = 0; i < count; i++) {
        for (size_t round = 1; round < rounds; round++)
            x = _mm_aesenc_si128(x, load(keys, round));
        x = _mm_aesenclast_si128(x, _mm_xor_si128(last, load(data, i)));
    }
    store(state, 0, _mm_xor_si128(x, first));
}

const mote_backend *mote_aes_ni(void)
{
    static const mote_backend backend = {
        .name = "aes-ni",
        .schedule_size = 8 * MOTE_AES_SCHEDULE_WORDS,
        .expand = expand,
        .blocks = blocks,
        .chain = chain,
    };
    return mote_cpu_has(MOTE_CPU_AES) ? &backend : NULL;
}

#else

const mote_backend *mote_aes_ni(void)
{
    return NULL;
}

#endif
