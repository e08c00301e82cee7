/* XTS. Declared in src/native/xts.d.ts. */
#include "../kernels/mote_xts.h"
#include "mote_blocks_arg.h"
#include "mote_cipher_arg.h"
#include "mote_iv_arg.h"

MOTE_OP(xts)
{
    mote_session session;
    mote_blocks_arg blocks;
    mote_iv t;
    size_t n = mote_arg_cipher(call, &session, mote_arg_size(call, 1, 1));
    mote_measure_blocks(call, 3, &blocks);
    if (n != MOTE_XTS_BLOCK || (blocks.length && blocks.length < n))
        mote_refuse(call);
    mote_take_blocks(call, &blocks, blocks.length);
    mote_arg_iv(call, 2, n, blocks.is_stream, &t);

    const uint8_t *in = mote_gather_blocks(&blocks);
    mote_begin(&session);
    mote_xts(&session, t.x, in, blocks.out, blocks.length);
    mote_end(&session);
    mote_release_iv(&t);
}
