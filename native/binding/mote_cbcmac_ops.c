/* CBC chains that end with padding. Declared in src/native/cbcmac.d.ts. */
#include "../kernels/mote_chain.h"
#include "../kernels/mote_padding.h"
#include "mote_cipher_arg.h"
#include "mote_mac_arg.h"

MOTE_OP(startChainAt)
{
    mote_session session;
    size_t n = mote_arg_cipher(call, &session, false);
    mote_chain *chain = mote_arg_fill(call, 1, MOTE_CHAIN, mote_chain_size(n));
    if (!mote_arg_is_absent(call, 2))
        memcpy(chain->x, mote_arg_exact(call, 2, "iv", n), n);
}

MOTE_OP(paddedCbcMac)
{
    mote_session session;
    mote_tag tag;
    mote_message message;
    mote_chain chain;
    size_t n = mote_arg_cipher(call, &session, false), size = mote_chain_size(n);
    mote_padding padding = (mote_padding)mote_arg_size(call, 3, MOTE_ISO7816);
    mote_arg_tag(call, 4, n, &tag);
    mote_arg_message(call, 2, &message);
    memcpy(&chain, mote_arg_sized(call, 1, "state", MOTE_CHAIN, size), size);

    mote_begin(&session);
    for (size_t i = 0; i < message.count; i++)
        mote_chain_absorb(&session, &chain, message.parts[i].data, message.parts[i].length);
    if (padding != MOTE_UNPADDED) {
        if (chain.used == n)
            mote_blocks(&session, chain.x, 1);
        mote_xor_padding((uint8_t *)chain.x, chain.used % n, n, padding);
    }
    mote_blocks(&session, chain.x, 1);
    mote_end(&session);
    mote_return_tag(call, &tag, (uint8_t *)chain.x);
    mote_wipe(&chain, size);
}
