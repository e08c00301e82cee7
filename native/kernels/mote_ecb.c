#include "mote_ecb.h"

void mote_ecb(mote_session *session, const uint8_t *in, uint8_t *out, size_t length)
{
    mote_word batch[MOTE_MAX_BLOCK / 4];
    for (size_t at = 0; at < length; at += sizeof batch) {
        size_t taken = length - at < sizeof batch ? length - at : sizeof batch;
        memcpy(batch, in + at, taken);
        mote_blocks(session, batch, taken / session->block_size);
        memcpy(out + at, batch, taken);
    }
    mote_wipe(batch, sizeof batch);
}
