#include "mote_cbc.h"

void mote_cbc_encrypt(mote_session *session, mote_word *x, const uint8_t *in, uint8_t *out, size_t length,
                      mote_padding padding)
{
    size_t n = session->block_size;
    uint8_t *block = (uint8_t *)x;
    for (; length >= n; in += n, out += n, length -= n) {
        mote_xor(block, block, in, n);
        mote_blocks(session, x, 1);
        memcpy(out, block, n);
    }
    if (padding != MOTE_UNPADDED) {
        mote_xor(block, block, in, length);
        mote_xor_padding(block, length, n, padding);
        mote_blocks(session, x, 1);
        memcpy(out, block, n);
    }
}

/* Every input of the cipher is known beforehand, so it takes them in batches. */
void mote_cbc_decrypt(mote_session *session, mote_word *x, const uint8_t *in, uint8_t *out, size_t length)
{
    mote_word batch[MOTE_MAX_BLOCK / 4];
    uint8_t *plain = (uint8_t *)batch;
    size_t n = session->block_size;
    for (size_t at = 0; at < length; at += sizeof batch) {
        size_t taken = length - at < sizeof batch ? length - at : sizeof batch;
        size_t count = (taken + n - 1) / n, last = (count - 1) * n;
        memcpy(batch, in + at, last + n);
        mote_blocks(session, batch, count);
        mote_xor(plain, plain, (uint8_t *)x, n);
        mote_xor(plain + n, plain + n, in + at, last);
        memcpy(x, in + at + last, n);
        memcpy(out + at, plain, taken);
    }
    mote_wipe(batch, sizeof batch);
}
