/* Poly1305-AES. Declared in src/native/poly1305aes.d.ts. */
#include "../kernels/mote_pad.h"
#include "../kernels/mote_poly1305.h"
#include "mote_cipher_arg.h"
#include "mote_mac_arg.h"

enum { BLOCK = 16 };
enum { CIPHER, R, NONCE, REST };

/*
 * Makes the one-time key, r then s. False if the nonce's length is wrong, unless that is to throw. It must be
 * the last to read an argument.
 */
MOTE_INLINE bool make_key(mote_call *call, mote_session *session, bool must_fit, mote_word key[2 * BLOCK / 4])
{
    const uint8_t *r = mote_arg_exact(call, R, "r", BLOCK);
    mote_span nonce = mote_arg_bytes(call, NONCE, "nonce");
    if (nonce.length != BLOCK) {
        if (must_fit)
            mote_engine_throw(call, MOTE_RANGE_ERROR, "nonce must be 16 bytes");
        return false;
    }
    mote_pad(session, nonce, 0, key + BLOCK / 4);
    memcpy(key, r, BLOCK);
    return true;
}

/* One operation, since on Node a getter in the message could otherwise put another nonce's s in its way. */
MOTE_OP(poly1305Aes)
{
    mote_session session;
    mote_tag tag;
    mote_message message;
    struct {
        mote_word key[2 * BLOCK / 4];
        mote_poly1305 state;
        uint8_t computed[MOTE_POLY1305_TAG];
    } work;
    mote_arg_cipher128(call, &session, false);
    mote_arg_tag(call, REST + 1, MOTE_POLY1305_TAG, &tag);
    mote_arg_message(call, REST, &message);
    if (!make_key(call, &session, tag.out != NULL, work.key)) {
        mote_engine_return_boolean(call, false);
        return;
    }

    mote_poly1305_start(&work.state, (const uint8_t *)work.key);
    for (size_t i = 0; i < message.count; i++)
        mote_poly1305_absorb(&work.state, message.parts[i].data, message.parts[i].length);
    mote_poly1305_finish(&work.state, work.computed);
    mote_return_tag(call, &tag, work.computed);
    mote_wipe(&work, sizeof work);
}

MOTE_OP(startPoly1305Aes)
{
    mote_session session;
    mote_arg_cipher128(call, &session, false);
    /* Scratch memory, so that the key is wiped even if the state cannot be made. */
    mote_word *key = mote_scratch(call, 2 * BLOCK);
    make_key(call, &session, true, key);
    mote_poly1305_start(mote_arg_fill(call, REST, MOTE_POLY1305, sizeof(mote_poly1305)), (uint8_t *)key);
}
