/* Keying AES. Declared in src/native/cipher.d.ts. */
#include "mote_cipher_arg.h"
#include "mote_platform_aes.h"

MOTE_OP(expandKey)
{
    size_t length = mote_arg_length(call, 1, "key");
    if (length != 16 && length != 24 && length != 32)
        mote_engine_throw(call, MOTE_RANGE_ERROR, "key must be 16, 24 or 32 bytes");
    const mote_backend *backend = mote_platform_aes(length);
    if (!backend)
        mote_engine_throw(call, MOTE_PLAIN_ERROR, "AES failed its self-test");

    mote_aes_key *key = mote_arg_fill(call, 0, MOTE_CIPHER, sizeof *key + backend->schedule_size);
    key->backend = backend;
    key->key_length = length;
    backend->expand(key->schedule, mote_arg_exact(call, 1, "key", length), length);
}

MOTE_OP(blockSizeOf)
{
    mote_session session;
    mote_engine_return_size(call, mote_arg_cipher(call, &session, false));
}
