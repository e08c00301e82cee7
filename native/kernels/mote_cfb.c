#include "mote_cfb.h"

static void shift_in(uint8_t *x, size_t n, const uint8_t *segment, size_t s)
{
    memmove(x, x + s, n - s);
    memcpy(x + n - s, segment, s);
}

/*
 * In decryption the input blocks are known beforehand. Takes a batch of whole segments, and returns its
 * length.
 */
static size_t decrypt_segments(mote_session *session, uint8_t *x, size_t s, mote_word *batch,
                               const uint8_t *in, uint8_t *out, size_t length)
{
    uint8_t *blocks = (uint8_t *)batch;
    size_t n = session->block_size, count = 0;
    for (; count * n < MOTE_MAX_BLOCK && (count + 1) * s <= length; count++) {
        memcpy(blocks + count * n, x, n);
        shift_in(x, n, in + count * s, s);
    }
    mote_blocks(session, batch, count);
    for (size_t j = 0; j < count; j++)
        mote_xor(out + j * s, in + j * s, blocks + j * n, s);
    return count * s;
}

void mote_cfb(mote_session *session, mote_word *x, size_t s, size_t used, bool decrypt, const uint8_t *in,
              uint8_t *out, size_t length)
{
    mote_word batch[MOTE_MAX_BLOCK / 4];
    uint8_t *spare = (uint8_t *)batch, *input = (uint8_t *)x;
    size_t n = session->block_size;
    for (size_t taken; length; in += taken, out += taken, length -= taken, used = 0) {
        if (decrypt && used == 0 && length >= s) {
            taken = decrypt_segments(session, input, s, batch, in, out, length);
            continue;
        }
        if (used == 0) {
            memcpy(batch, x, n);
            mote_blocks(session, batch, 1);
            shift_in(input, n, spare, s);
        }
        uint8_t *keystream = input + n - s + used;
        taken = s - used < length ? s - used : length;
        mote_xor(spare, in, keystream, taken);
        memcpy(keystream, decrypt ? in : spare, taken);
        memcpy(out, spare, taken);
    }
    mote_wipe(batch, sizeof batch);
}
