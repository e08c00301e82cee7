/* SHA-1. Declared in src/native/sha1.d.ts. */
#include "../kernels/mote_sha1.h"
#include "mote_hash_arg.h"

MOTE_OP(digestSha1)
{
    mote_digest_op(call, &mote_sha1);
}

MOTE_OP(startSha1)
{
    mote_start_hash_op(call, &mote_sha1);
}
