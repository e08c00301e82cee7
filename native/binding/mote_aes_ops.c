/* Facts about an AES key. Declared in src/native/aes.d.ts. */
#include "mote_cipher_arg.h"

MOTE_OP(providerOf)
{
    const mote_aes_key *key = mote_arg_state(call, 0, MOTE_CIPHER, MOTE_READ, NULL);
    mote_engine_return_text(call, key->backend->name, strlen(key->backend->name));
}

MOTE_OP(keyLengthOf)
{
    const mote_aes_key *key = mote_arg_state(call, 0, MOTE_CIPHER, MOTE_READ, NULL);
    mote_engine_return_size(call, key->key_length);
}
