/* Keying AES, and single blocks. Declared in src/native/cipher.d.ts. */
#include "mote_cipher_arg.h"
#include "mote_platform_aes.h"

MOTE_OP(expandKey)
{
    size_t length = mote_arg_length(call, 1, "key");
    if (length != 16 && length != 24 && length != 32)
        mote_engine_throw(call, MOTE_RANGE_ERROR, "key must be 16, 24 or 32 bytes");
    bool is_shared = mote_arg_size(call, 2, 1);
    const mote_backend *backend = mote_platform_aes(length);
    if (!backend)
        mote_engine_throw(call, MOTE_PLAIN_ERROR, "the AES hardware failed its self-test");

    mote_aes_key *key = mote_arg_fill(call, 0, MOTE_CIPHER, sizeof *key + backend->schedule_size);
    key->backend = backend;
    key->key_length = (uint8_t)length;
    key->is_shared = is_shared;
    backend->expand(key->schedule, mote_arg_exact(call, 1, "key", length), length);
}

MOTE_OP(release)
{
    mote_value handle = mote_engine_argument(call, 0);
    mote_secret *secret = mote_arg_is_secret(call, 0) ? mote_secret_of(call, handle, false) : NULL;
    const mote_aes_key *key = secret && secret->kind == MOTE_CIPHER ? (void *)secret->data : NULL;
    if (key && !key->is_shared) {
        call->frame.retired = secret;
        mote_engine_set_secret(call, handle, NULL);
    }
}

MOTE_OP(blockSizeOf)
{
    mote_session session;
    mote_arg_cipher(call, &session, false);
    mote_engine_return_size(call, session.block_size);
}

MOTE_OP(transformBlock)
{
    mote_session session;
    mote_word block[MOTE_MAX_BLOCK / 4];
    mote_arg_cipher(call, &session, mote_arg_size(call, 1, 1));
    size_t n = session.block_size;
    uint8_t *out = mote_arg_result(call, 3, n);
    memcpy(block, mote_arg_exact(call, 2, "block", n), n);

    mote_begin(&session);
    mote_blocks(&session, block, 1);
    mote_end(&session);
    memcpy(out, block, n);
    mote_wipe(block, n);
}
