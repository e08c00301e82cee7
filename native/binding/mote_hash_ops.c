/* The steps of any built-in hash, once it has started. Declared in src/native/hash.d.ts. */
#include "mote_hash_arg.h"

MOTE_OP(absorbHash)
{
    mote_hash *hash = mote_arg_state(call, 0, MOTE_HASH | MOTE_WRITE);
    mote_span part = mote_arg_bytes(call, 1, "part");
    mote_hash_absorb(hash, part.data, part.length);
}

MOTE_OP(finishHash)
{
    mote_tag tag;
    uint8_t digest[MOTE_MAX_DIGEST];
    mote_hash *hash = mote_arg_state(call, 0, MOTE_HASH | MOTE_WRITE);
    mote_arg_tag(call, 1, hash->function->digest_length, &tag);

    mote_hash_finish(hash, digest);
    mote_return_tag(call, &tag, digest);
    mote_wipe(digest, sizeof digest);
}
