/* Single blocks. Declared in src/native/block.d.ts. */
#include "mote_cipher_arg.h"

MOTE_OP(transformBlock)
{
    mote_session session;
    mote_word block[MOTE_MAX_BLOCK / 4];
    size_t n = mote_arg_cipher(call, &session, mote_arg_size(call, 1, 1));
    uint8_t *out = mote_arg_result(call, 3, n);
    memcpy(block, mote_arg_exact(call, 2, "block", n), n);

    mote_begin(&session);
    mote_blocks(&session, block, 1);
    mote_end(&session);
    memcpy(out, block, n);
    mote_wipe(block, n);
}
