/* Facts about an AES key. Declared in src/native/aes.d.ts. */
#include "mote_cipher_arg.h"

MOTE_OP(providerOf)
{
    const mote_aes_key *key = mote_arg_state(call, 0, MOTE_CIPHER);
    mote_engine_return_text(call, key->backend->name, strlen(key->backend->name));
}

MOTE_OP(keyLengthOf)
{
    const mote_aes_key *key = mote_arg_state(call, 0, MOTE_CIPHER);
    mote_engine_return_size(call, key->key_length);
}

MOTE_OP(setLent)
{
    bool is_lent = mote_arg_size(call, 1, 1);
    mote_secret **place = mote_engine_secret(call, mote_arg_value(call, 0));
    if (place && *place)
        (*place)->is_lent = is_lent;
}
