#include "mote_xts.h"

#define N MOTE_XTS_BLOCK

/* Section 5.2: multiplication by alpha, in which a block is little-endian. */
MOTE_INLINE void times_alpha(mote_word *t)
{
    uint32_t carry = 0x87 & mote_mask(t[3] >> 31);
    t[3] = t[3] << 1 | t[2] >> 31;
    t[2] = t[2] << 1 | t[1] >> 31;
    t[1] = t[1] << 1 | t[0] >> 31;
    t[0] = t[0] << 1 ^ carry;
}

/* Sections 5.3.1 and 5.4.1, a batch at a time: out = cipher(in xor T) xor T. */
static void whole_blocks(mote_session *session, mote_word *t, const uint8_t *in, uint8_t *out, size_t length)
{
    mote_word batch[MOTE_MAX_BLOCK / 4], tweaks[MOTE_MAX_BLOCK / 4];
    for (size_t at = 0; at < length; at += sizeof batch) {
        size_t taken = length - at < sizeof batch ? length - at : sizeof batch;
        for (size_t j = 0; j < taken / N; j++) {
            memcpy(tweaks + j * (N / 4), t, N);
            times_alpha(t);
        }
        mote_xor((uint8_t *)batch, in + at, (uint8_t *)tweaks, taken);
        mote_blocks(session, batch, taken / N);
        mote_xor(out + at, (uint8_t *)batch, (uint8_t *)tweaks, taken);
    }
    mote_wipe(batch, sizeof batch);
    mote_wipe(tweaks, sizeof tweaks);
}

/* Step 4 of sections 5.3.2 and 5.4.2, on a block and `b` more bytes. They differ in which T comes first. */
static void steal(mote_session *session, mote_word *t, const uint8_t *in, uint8_t *out, size_t b)
{
    mote_word next[N / 4];
    uint8_t block[N];
    memcpy(next, t, N);
    times_alpha(next);
    whole_blocks(session, session->decrypt ? next : t, in, block, N);
    for (size_t i = 0; i < b; i++) {
        uint8_t stolen = block[i];
        block[i] = in[N + i];
        out[N + i] = stolen;
    }
    whole_blocks(session, session->decrypt ? t : next, block, out, N);
    mote_wipe(next, N);
    mote_wipe(block, N);
}

void mote_xts(mote_session *session, mote_word *t, const uint8_t *in, uint8_t *out, size_t length)
{
    size_t b = length % N, plain = b ? length - b - N : length;
    whole_blocks(session, t, in, out, plain);
    if (b)
        steal(session, t, in + plain, out + plain, b);
}
