/* SHA-512 and SHA-384. Declared in src/native/sha512.d.ts. */
#include "../kernels/mote_sha512.h"
#include "mote_hash_arg.h"

MOTE_OP(digestSha512)
{
    mote_digest_op(call, &mote_sha512);
}

MOTE_OP(startSha512)
{
    mote_start_hash_op(call, &mote_sha512);
}

MOTE_OP(digestSha384)
{
    mote_digest_op(call, &mote_sha384);
}

MOTE_OP(startSha384)
{
    mote_start_hash_op(call, &mote_sha384);
}
