/* The pad of a Wegman-Carter MAC, over a cipher with 16-byte blocks. */
#ifndef MOTE_PAD_H
#define MOTE_PAD_H

#include "mote_cipher.h"

/*
 * Encrypts a nonce of 1 to 16 bytes, padded with zeros, into `block`. The low `index_bits` of its last byte
 * are cleared first, and then choose the half or quarter of the block that is returned. It begins and ends
 * the session.
 */
MOTE_INLINE const uint8_t *mote_pad(mote_session *session, mote_span nonce, size_t index_bits,
                                    mote_word block[4])
{
    block[0] = block[1] = block[2] = block[3] = 0;
    uint8_t *last = (uint8_t *)memcpy(block, nonce.data, nonce.length) + nonce.length - 1;
    size_t index = *last & ((1u << index_bits) - 1);
    *last ^= (uint8_t)index;
    mote_begin(session);
    mote_blocks(session, block, 1);
    mote_end(session);
    return (uint8_t *)block + index * (16 >> index_bits);
}

#endif
