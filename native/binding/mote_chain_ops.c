/* CBC chains. Declared in src/native/chain.d.ts. */
#include "../kernels/mote_chain.h"
#include "mote_cipher_arg.h"
#include "mote_mac_arg.h"

/* An empty chain, or one that has taken the argument, an integer, as a whole block. */
static void start(mote_call *call, int index, mote_chain *chain, size_t n)
{
    memset(chain, 0, mote_chain_size(n));
    if (!mote_arg_is_absent(call, index)) {
        ((uint8_t *)chain->x)[n - 1] = (uint8_t)mote_arg_size(call, index, 255);
        chain->used = n;
    }
}

MOTE_OP(startChain)
{
    mote_session session;
    mote_arg_cipher(call, &session, false);
    size_t n = session.block_size;
    start(call, 2, mote_arg_fill(call, 1, MOTE_CHAIN, mote_chain_size(n)), n);
}

MOTE_OP(absorbChain)
{
    mote_session session;
    mote_arg_cipher(call, &session, false);
    mote_chain *chain =
        mote_arg_sized_state(call, 1, MOTE_CHAIN, MOTE_WRITE, mote_chain_size(session.block_size));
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
    mote_arg_cipher(call, &session, false);
    size_t n = session.block_size, size = mote_chain_size(n);
    const uint8_t *masks = mote_arg_sized_state(call, 5, MOTE_PLAIN, MOTE_READ, 2 * n);
    mote_arg_tag(call, 6, n, &tag);
    mote_arg_message(call, 2, &message);
    if (message.count == 1)
        message.parts->length -= mote_arg_size(call, 3, message.parts->length);
    uint8_t marker = (uint8_t)mote_arg_size(call, 4, 255);
    if (mote_arg_is_secret(call, 1))
        memcpy(&chain, mote_arg_sized_state(call, 1, MOTE_CHAIN, MOTE_READ, size), size);
    else
        start(call, 1, &chain, n);

    mote_begin(&session);
    for (size_t i = 0; i < message.count; i++)
        mote_chain_absorb(&session, &chain, message.parts[i].data, message.parts[i].length);
    mote_chain_finish(&session, &chain, marker, masks);
    mote_end(&session);
    mote_return_tag(call, &tag, (uint8_t *)chain.x);
    mote_wipe(&chain, size);
}

MOTE_OP(doubleBlock)
{
    size_t n = mote_arg_size(call, 4, MOTE_MAX_BLOCK);
    uint32_t polynomial = (uint32_t)mote_arg_size(call, 5, INT32_MAX);
    uint8_t *out = mote_arg_range(call, 0, "target", n, MOTE_WRITE);
    const uint8_t *block = mote_arg_range(call, 2, "source", n, MOTE_READ);
    if (n)
        mote_double(out, block, n, polynomial);
}
