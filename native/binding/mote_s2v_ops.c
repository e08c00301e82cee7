/* The last step of SIV's S2V, and the counter that it gives. Declared in src/native/s2v.d.ts. */
#include "../kernels/mote_chain.h"
#include "mote_cipher_arg.h"
#include "mote_mac_arg.h"

enum { BLOCK = 16, PADDING = 0x80, POLYNOMIAL = 0x87 };

MOTE_OP(finishS2v)
{
    mote_session session;
    mote_tag tag;
    mote_chain chain;
    uint8_t end[BLOCK];
    mote_arg_cipher128(call, &session, false);
    mote_arg_tag(call, 4, BLOCK, &tag);
    const uint8_t *d = mote_arg_exact(call, 1, "D", BLOCK);
    mote_span last = mote_arg_bytes(call, 2, "plaintext");
    const uint8_t *subkeys = mote_arg_exact(call, 3, "subkeys", 2 * BLOCK);

    size_t unchanged = 0;
    if (last.length >= BLOCK) {
        unchanged = last.length - BLOCK;
        mote_xor(end, last.data + unchanged, d, BLOCK);
    } else {
        mote_double(end, d, BLOCK, POLYNOMIAL);
        mote_xor(end, end, last.data, last.length);
        end[last.length] ^= PADDING;
    }
    memset(&chain, 0, mote_chain_size(BLOCK));
    mote_begin(&session);
    mote_chain_absorb(&session, &chain, last.data, unchanged);
    mote_chain_absorb(&session, &chain, end, BLOCK);
    mote_chain_finish(&session, &chain, PADDING, subkeys);
    mote_end(&session);
    mote_return_tag(call, &tag, (uint8_t *)chain.x);
    mote_wipe(&chain, mote_chain_size(BLOCK));
    mote_wipe(end, BLOCK);
}

MOTE_OP(sivCounter)
{
    uint8_t *q = mote_arg_result(call, 1, BLOCK);
    memmove(q, mote_arg_exact(call, 0, "V", BLOCK), BLOCK);
    q[8] &= 0x7f;
    q[12] &= 0x7f;
}
