/* Poly1305-AES's s. Declared in src/native/nonce.d.ts. */
#include "../kernels/mote_pad.h"
#include "mote_cipher_arg.h"

enum { BLOCK = 16 };

MOTE_OP(encryptNonce)
{
    mote_session session;
    mote_word block[BLOCK / 4];
    if (mote_arg_cipher(call, &session, false) != BLOCK)
        mote_refuse(call);
    uint8_t *key = mote_arg_sized(call, 2, "oneTimeKey", MOTE_WRITE, 2 * BLOCK);
    mote_span nonce = mote_arg_bytes(call, 1, "nonce");
    if (nonce.length == BLOCK) {
        memcpy(key + BLOCK, mote_pad(&session, nonce, 0, block), BLOCK);
        mote_wipe(block, BLOCK);
    }
    mote_engine_return_boolean(call, nonce.length == BLOCK);
}
