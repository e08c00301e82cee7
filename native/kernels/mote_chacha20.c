#include "mote_chacha20.h"

#define BLOCK 64
#define WORDS 16

/* Where each part of the state starts (section 2.3). */
enum { KEY = 4, COUNTER = 12, NONCE = 13 };

/* Section 2.1. */
#define STEP(sum, addend, target, bits) (sum += addend, target = mote_rotate_right(target ^ sum, 32 - bits))
#define QUARTER_ROUND(a, b, c, d) (STEP(a, b, d, 16), STEP(c, d, b, 12), STEP(a, b, d, 8), STEP(c, d, b, 7))

/* The twenty rounds. Sixteen variables, unlike an array, stay in registers even at -Os. */
static void permute(mote_word out[WORDS], const mote_word in[WORDS])
{
    uint32_t x0 = in[0], x1 = in[1], x2 = in[2], x3 = in[3], x4 = in[4], x5 = in[5], x6 = in[6], x7 = in[7];
    uint32_t x8 = in[8], x9 = in[9], x10 = in[10], x11 = in[11];
    uint32_t x12 = in[12], x13 = in[13], x14 = in[14], x15 = in[15];
    for (unsigned i = 0; i < 10; i++) {
        QUARTER_ROUND(x0, x4, x8, x12);
        QUARTER_ROUND(x1, x5, x9, x13);
        QUARTER_ROUND(x2, x6, x10, x14);
        QUARTER_ROUND(x3, x7, x11, x15);
        QUARTER_ROUND(x0, x5, x10, x15);
        QUARTER_ROUND(x1, x6, x11, x12);
        QUARTER_ROUND(x2, x7, x8, x13);
        QUARTER_ROUND(x3, x4, x9, x14);
    }
    out[0] = x0, out[1] = x1, out[2] = x2, out[3] = x3;
    out[4] = x4, out[5] = x5, out[6] = x6, out[7] = x7;
    out[8] = x8, out[9] = x9, out[10] = x10, out[11] = x11;
    out[12] = x12, out[13] = x13, out[14] = x14, out[15] = x15;
}

static void set_key(mote_word state[WORDS], const uint8_t *key)
{
    memcpy(state, "expand 32-byte k", 4 * KEY);
    memcpy(state + KEY, key, MOTE_CHACHA20_KEY);
}

void mote_chacha20(const uint8_t key[MOTE_CHACHA20_KEY], const uint8_t nonce[MOTE_CHACHA20_NONCE],
                   uint64_t position, const uint8_t *in, uint8_t *out, size_t length)
{
    mote_word state[WORDS], block[WORDS];
    set_key(state, key);
    state[COUNTER] = (uint32_t)(position / BLOCK);
    memcpy(state + NONCE, nonce, MOTE_CHACHA20_NONCE);

    for (size_t skipped = (size_t)position % BLOCK; length; skipped = 0, state[COUNTER]++) {
        size_t taken = BLOCK - skipped < length ? BLOCK - skipped : length;
        permute(block, state);
        for (unsigned i = 0; i < WORDS; i++)
            block[i] += state[i];
        mote_xor(out, in, (uint8_t *)block + skipped, taken);
        in += taken;
        out += taken;
        length -= taken;
    }
    mote_wipe(state, sizeof state);
    mote_wipe(block, sizeof block);
}

void mote_hchacha20(const uint8_t key[MOTE_CHACHA20_KEY], const uint8_t nonce[MOTE_HCHACHA20_NONCE],
                    uint8_t subkey[MOTE_CHACHA20_KEY])
{
    mote_word state[WORDS];
    set_key(state, key);
    memcpy(state + COUNTER, nonce, MOTE_HCHACHA20_NONCE);
    permute(state, state);
    memcpy(subkey, state, 16);
    memcpy(subkey + 16, state + COUNTER, 16);
    mote_wipe(state, sizeof state);
}
