/* SHA-256 and SHA-224. Declared in src/native/sha256.d.ts. */
#include "../kernels/mote_sha256.h"
#include "mote_hash_arg.h"

MOTE_OP(digestSha256)
{
    mote_digest_op(call, &mote_sha256);
}

MOTE_OP(startSha256)
{
    mote_start_hash_op(call, &mote_sha256);
}

MOTE_OP(digestSha224)
{
    mote_digest_op(call, &mote_sha224);
}

MOTE_OP(startSha224)
{
    mote_start_hash_op(call, &mote_sha224);
}
