/* ECB. Declared in src/native/ecb.d.ts. */
#include "../kernels/mote_ecb.h"
#include "mote_blocks_arg.h"
#include "mote_cipher_arg.h"

MOTE_OP(ecb)
{
    mote_session session;
    mote_blocks_arg blocks;
    size_t n = mote_arg_cipher(call, &session, mote_arg_size(call, 1, 1));
    mote_measure_blocks(call, 2, &blocks);
    mote_require_whole_blocks(call, &blocks, n);
    mote_take_blocks(call, &blocks, blocks.length);

    const uint8_t *in = mote_gather_blocks(&blocks);
    mote_begin(&session);
    mote_ecb(&session, in, blocks.out, blocks.length);
    mote_end(&session);
}
