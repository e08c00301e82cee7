/* MD5. Declared in src/native/md5.d.ts. */
#include "../kernels/mote_md5.h"
#include "mote_hash_arg.h"

MOTE_OP(digestMd5)
{
    mote_digest_op(call, &mote_md5);
}

MOTE_OP(startMd5)
{
    mote_start_hash_op(call, &mote_md5);
}
