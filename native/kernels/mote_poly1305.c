#include "mote_poly1305.h"

#include "mote_platform_poly1305.h"

#define LIMB 0x3ffffffu
#define BLOCK 16

/* Bit 128 of a block, as it falls in the top limb. */
#define FULL_BLOCK (1u << 24)

MOTE_INLINE uint64_t times(uint32_t a, uint32_t b)
{
    return (uint64_t)a * b;
}

void mote_poly1305_start(mote_poly1305 *state, const uint8_t key[MOTE_POLY1305_KEY])
{
    uint32_t w0 = mote_load_le(key) & 0x0fffffff, w1 = mote_load_le(key + 4) & 0x0ffffffc;
    uint32_t w2 = mote_load_le(key + 8) & 0x0ffffffc, w3 = mote_load_le(key + 12) & 0x0ffffffc;
    state->r[0] = w0 & LIMB;
    state->r[1] = (w0 >> 26 | w1 << 6) & LIMB;
    state->r[2] = (w1 >> 20 | w2 << 12) & LIMB;
    state->r[3] = (w2 >> 14 | w3 << 18) & LIMB;
    state->r[4] = w3 >> 8;
    memset(state->h, 0, sizeof state->h);
    memcpy(state->s, key + 16, sizeof state->s);
    state->used = 0;
}

/*
 * h = (h + block) * r for each block. Since 2^130 = 5, a product that passes the top limb comes back times 5.
 */
static void blocks(mote_poly1305 *state, const uint8_t *data, size_t count, uint32_t top_bit)
{
    const uint32_t r0 = state->r[0], r1 = state->r[1], r2 = state->r[2], r3 = state->r[3], r4 = state->r[4];
    const uint32_t f1 = 5 * r1, f2 = 5 * r2, f3 = 5 * r3, f4 = 5 * r4;
    uint32_t h0 = state->h[0], h1 = state->h[1], h2 = state->h[2], h3 = state->h[3], h4 = state->h[4];

    for (; count; count--, data += BLOCK) {
        const mote_word *w = mote_as_words(data, state->pending, BLOCK);
        h0 += w[0] & LIMB;
        h1 += (w[0] >> 26 | w[1] << 6) & LIMB;
        h2 += (w[1] >> 20 | w[2] << 12) & LIMB;
        h3 += (w[2] >> 14 | w[3] << 18) & LIMB;
        h4 += w[3] >> 8 | top_bit;

        /*
         * h1 < 2^27 + 2^7, the others < 2^27, and r4 < 2^20: each sum is below 2^58, so its carry fits a
         * word.
         */
        uint64_t d0 = times(h0, r0) + times(h1, f4) + times(h2, f3) + times(h3, f2) + times(h4, f1);
        uint64_t d1 = times(h0, r1) + times(h1, r0) + times(h2, f4) + times(h3, f3) + times(h4, f2);
        uint64_t d2 = times(h0, r2) + times(h1, r1) + times(h2, r0) + times(h3, f4) + times(h4, f3);
        uint64_t d3 = times(h0, r3) + times(h1, r2) + times(h2, r1) + times(h3, r0) + times(h4, f4);
        uint64_t d4 = times(h0, r4) + times(h1, r3) + times(h2, r2) + times(h3, r1) + times(h4, r0);

        d1 += (uint32_t)(d0 >> 26);
        d2 += (uint32_t)(d1 >> 26);
        d3 += (uint32_t)(d2 >> 26);
        d4 += (uint32_t)(d3 >> 26);
        /* d4 has no factor of 5 and is below 2^55 + 2^48, so five times its carry fits too. */
        h0 = ((uint32_t)d0 & LIMB) + 5 * (uint32_t)(d4 >> 26);
        h1 = ((uint32_t)d1 & LIMB) + (h0 >> 26);
        h0 &= LIMB;
        h2 = (uint32_t)d2 & LIMB;
        h3 = (uint32_t)d3 & LIMB;
        h4 = (uint32_t)d4 & LIMB;
    }
    state->h[0] = h0;
    state->h[1] = h1;
    state->h[2] = h2;
    state->h[3] = h3;
    state->h[4] = h4;
}

void mote_poly1305_absorb(mote_poly1305 *state, const uint8_t *data, size_t length)
{
    uint8_t *pending = (uint8_t *)state->pending;
    while (length) {
        size_t taken;
        if (state->used == 0 && length >= BLOCK) {
            taken = length - length % BLOCK;
            if (!mote_platform_poly1305(state, data, length / BLOCK))
                blocks(state, data, length / BLOCK, FULL_BLOCK);
        } else {
            taken = BLOCK - state->used < length ? BLOCK - state->used : length;
            memcpy(pending + state->used, data, taken);
            state->used = (state->used + taken) % BLOCK;
            if (state->used == 0)
                blocks(state, pending, 1, FULL_BLOCK);
        }
        data += taken;
        length -= taken;
    }
}

void mote_poly1305_finish(mote_poly1305 *state, uint8_t tag[MOTE_POLY1305_TAG])
{
    uint32_t *h = state->h;
    if (state->used) {
        uint8_t *pending = (uint8_t *)state->pending;
        memset(pending + state->used, 0, BLOCK - state->used);
        pending[state->used] = 1;
        blocks(state, pending, 1, 0);
    }

    /*
     * h < 2p. It is p or more exactly when h + 5 reaches 2^130, and then h - p = h + 5 in the low 128 bits.
     */
    uint32_t carry = 5;
    for (unsigned i = 0; i < 5; i++)
        carry = (carry + h[i]) >> 26;
    carry = 5 & mote_mask(carry);
    for (unsigned i = 0; i < 5; i++) {
        carry += h[i];
        h[i] = carry & LIMB;
        carry >>= 26;
    }

    uint64_t sum = 0;
    for (unsigned i = 0; i < 4; i++, sum >>= 32) {
        sum += (uint64_t)(h[i] >> 6 * i | h[i + 1] << (26 - 6 * i)) + state->s[i];
        mote_store_le(tag + 4 * i, (uint32_t)sum);
    }
}
