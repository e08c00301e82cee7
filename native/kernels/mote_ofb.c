#include "mote_ofb.h"

void mote_ofb(mote_session *session, mote_word *x, size_t used, const uint8_t *in, uint8_t *out,
              size_t length)
{
    size_t n = session->block_size;
    for (size_t taken; length; in += taken, out += taken, length -= taken, used = 0) {
        if (used == 0)
            mote_blocks(session, x, 1);
        taken = n - used < length ? n - used : length;
        mote_xor(out, in, (uint8_t *)x + used, taken);
    }
}
