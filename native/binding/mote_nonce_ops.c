/* The pad of a Wegman-Carter MAC. Declared in src/native/nonce.d.ts. */
#include "mote_cipher_arg.h"

MOTE_OP(encryptNonce)
{
    mote_session session;
    mote_word words[MOTE_MAX_BLOCK / 4];
    uint8_t *block = (uint8_t *)words;
    mote_arg_cipher(call, &session, false);
    size_t n = session.block_size, shortest = mote_arg_size(call, 2, n),
           low_bits = mote_arg_size(call, 3, 255);
    uint8_t *out = mote_arg_range(call, 4, "pad", n, MOTE_WRITE);
    mote_span nonce = mote_arg_bytes(call, 1, "nonce");
    if (nonce.length == 0 || nonce.length < shortest || nonce.length > n)
        return;

    memset(block, 0, n);
    memcpy(block, nonce.data, nonce.length);
    low_bits &= block[nonce.length - 1];
    block[nonce.length - 1] ^= (uint8_t)low_bits;
    mote_begin(&session);
    mote_blocks(&session, words, 1);
    mote_end(&session);
    memcpy(out, block, n);
    mote_wipe(block, n);
    mote_engine_return_size(call, low_bits);
}
