/* CBC chains. Declared in src/native/chain.d.ts. */
#include "../kernels/mote_chain.h"
#include "mote_cipher_arg.h"
#include "mote_mac_arg.h"

/* Reads a chain, or starts one: empty, or having taken the argument, an integer, as a whole block. */
static void read_start(mote_call *call, int index, mote_chain *chain, size_t n)
{
    size_t size = mote_chain_size(n);
    memset(chain, 0, size);
    mote_value start = mote_arg_value(call, index);
    if (!start)
        return;
    if (mote_place_of(call, start)) {
        memcpy(chain, mote_arg_sized(call, index, "state", MOTE_CHAIN, size), size);
    } else {
        ((uint8_t *)chain->x)[n - 1] = (uint8_t)mote_arg_size(call, index, 255);
        chain->used = n;
    }
}

MOTE_OP(startChain)
{
    mote_session session;
    size_t n = mote_arg_cipher(call, &session, false);
    read_start(call, 2, mote_arg_fill(call, 1, MOTE_CHAIN, mote_chain_size(n)), n);
}

MOTE_OP(absorbChain)
{
    mote_session session;
    size_t n = mote_arg_cipher(call, &session, false);
    mote_chain *chain = mote_arg_sized(call, 1, "state", MOTE_CHAIN | MOTE_WRITE, mote_chain_size(n));
    mote_span part = mote_arg_bytes(call, 2, "part");

    mote_begin(&session);
    mote_chain_absorb(&session, chain, part.data, part.length);
    mote_end(&session);
}

MOTE_OP(cbcMac)
{
    mote_session session;
    mote_tag tag;
    mote_message message;
    mote_chain chain;
    size_t n = mote_arg_cipher(call, &session, false);
    mote_arg_tag(call, 5, n, &tag);
    mote_arg_message(call, 2, &message);
    uint8_t marker = (uint8_t)mote_arg_size(call, 3, 255);
    const uint8_t *masks = mote_arg_exact(call, 4, "masks", 2 * n);
    read_start(call, 1, &chain, n);

    mote_begin(&session);
    for (size_t i = 0; i < message.count; i++)
        mote_chain_absorb(&session, &chain, message.parts[i].data, message.parts[i].length);
    mote_chain_finish(&session, &chain, marker, masks);
    mote_end(&session);
    mote_return_tag(call, &tag, (uint8_t *)chain.x);
    mote_wipe(&chain, mote_chain_size(n));
}

MOTE_OP(doublings)
{
    uint32_t polynomial = (uint32_t)mote_arg_size(call, 2, INT32_MAX);
    mote_buffer target = mote_arg(call, 0, "state", MOTE_WRITE);
    mote_span block = mote_arg_bytes(call, 1, "block");
    for (size_t at = 0; block.length && target.length - at >= block.length; at += block.length) {
        mote_double(target.data + at, block.data, block.length, polynomial);
        block.data = target.data + at;
    }
}
