#include "mote_cipher_arg.h"

/* The argument of `transform`, as src/cipher/handle.ts reads it. */
enum { ENCRYPT, DECRYPT, ENTER };

/* A user's own cipher is a one-block array with a method that transforms it. The array may move during that
 * call. */
static uint8_t *foreign_block(mote_call *call, size_t size)
{
    mote_view view = mote_view_of(call, mote_engine_argument(call, 0), "block", MOTE_WRITE);
    if (view.length != size)
        mote_engine_throw(call, MOTE_RANGE_ERROR, "block was resized");
    return view.data;
}

static void foreign_blocks(mote_session *session, mote_word *blocks, size_t count)
{
    mote_call *call = (mote_call *)session->schedule;
    size_t n = session->block_size;
    for (; count; count--, blocks += n / 4) {
        memcpy(foreign_block(call, n), blocks, n);
        mote_engine_transform(call, mote_engine_argument(call, 0), session->decrypt ? DECRYPT : ENCRYPT);
        uint8_t *block = foreign_block(call, n);
        memcpy(blocks, block, n);
        mote_wipe(block, n);
    }
}

void mote_arg_cipher(mote_call *call, mote_session *session, bool decrypt)
{
    static const mote_backend foreign = {.blocks = foreign_blocks};
    session->decrypt = decrypt;
    if (mote_arg_is_secret(call, 0)) {
        const mote_aes_key *key = mote_arg_state(call, 0, MOTE_CIPHER, MOTE_READ, NULL);
        session->backend = key->backend;
        session->schedule = key->schedule;
        session->key_length = key->key_length;
        session->block_size = MOTE_AES_BLOCK;
        return;
    }
    size_t n = mote_arg_length(call, 0, "cipher");
    if (n < 8 || n > MOTE_MAX_BLOCK || (n & (n - 1)) || call->frame.holds_pointers)
        mote_engine_throw(call, MOTE_RANGE_ERROR, "invalid native call");
    mote_engine_transform(call, mote_engine_argument(call, 0), ENTER);
    call->frame.is_foreign = true;
    session->backend = &foreign;
    session->schedule = call;
    session->block_size = n;
}
