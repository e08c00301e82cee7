/*
 * The steps of a whole EAX message, with as few arguments as they can have. Declared in src/native/eax.d.ts.
 */
#include "../kernels/mote_chain.h"
#include "../kernels/mote_ctr.h"
#include "mote_cipher_arg.h"
#include "mote_transform_arg.h"

enum { CIPHER, SUBKEYS };

/* Leaves OMAC^t(message) in the chain: CMAC, after a block that holds t. */
static void omac(mote_call *call, mote_session *session, uint8_t t, mote_span message, mote_chain *chain)
{
    size_t n = session->block_size;
    const uint8_t *subkeys = mote_arg_exact(call, SUBKEYS, "subkeys", 2 * n);
    for (size_t i = 0; i < n / 4; i++)
        chain->x[i] = 0;
    ((uint8_t *)chain->x)[n - 1] = t;
    chain->used = n;
    mote_begin(session);
    mote_chain_absorb(session, chain, message.data, message.length);
    mote_chain_finish(session, chain, 0x80, subkeys);
    mote_end(session);
}

MOTE_OP(omac)
{
    mote_session session;
    mote_chain chain;
    size_t n = mote_arg_cipher(call, &session, false), t = mote_arg_size(call, 2, 1);
    uint8_t *block = mote_arg_sized(call, 4, "block", MOTE_WRITE, n);
    mote_span message = {block, 0};
    if (t == 0 || !mote_arg_is_absent(call, 3))
        message = mote_arg_bytes(call, 3, t ? "aad" : "nonce");
    omac(call, &session, (uint8_t)t, message, &chain);
    memcpy(block, chain.x, n);
    mote_wipe(chain.x, n);
}

MOTE_OP(eaxCtr)
{
    mote_session session;
    size_t n = mote_arg_cipher(call, &session, false);
    mote_transform data = mote_arg_transform(call, 2, "plaintext");
    uint8_t *first = mote_arg_sized(call, 1, "N", MOTE_WRITE, n);
    mote_begin(&session);
    mote_ctr(&session, first, n, 0, data.in, data.out, data.length);
    mote_end(&session);
    if (!mote_arg_is_absent(call, 6))
        mote_wipe(first, n);
}

/* Returns whether the tag could be where it is said to be, and if so writes it there or compares it. */
static bool tag(mote_call *call, unsigned how)
{
    enum { N = 2, H, LENGTH, SEALED, DETACHED };
    mote_session session;
    mote_chain chain;
    size_t n = mote_arg_cipher(call, &session, false), length = mote_arg_size(call, LENGTH, n);
    uint8_t *nonce_mac = mote_arg_sized(call, N, "N", MOTE_WRITE, n);
    uint8_t *header_mac = mote_arg_sized(call, H, "H", MOTE_WRITE, n);
    mote_buffer sealed = mote_arg(call, SEALED, "sealed", how);
    uint8_t *place, *sum = (uint8_t *)chain.x;
    if (!mote_arg_is_absent(call, DETACHED)) {
        place = mote_arg_sized(call, DETACHED, "tag", how, length);
    } else if (sealed.length >= length) {
        place = sealed.data + (sealed.length -= length);
    } else {
        mote_wipe(header_mac, n);
        mote_wipe(nonce_mac, n);
        return false;
    }

    omac(call, &session, 2, (mote_span){sealed.data, sealed.length}, &chain);
    mote_xor(sum, sum, nonce_mac, length);
    mote_xor(how & MOTE_WRITE ? place : sum, sum, header_mac, length);
    bool is_right = how & MOTE_WRITE || mote_equal(sum, place, length);
    mote_wipe(sum, n);
    mote_wipe(header_mac, n);
    /* Only an authentic message, which is yet to be decrypted, has a use for N. */
    if (how & MOTE_WRITE)
        mote_wipe(nonce_mac, n);
    else
        for (size_t i = 0, kept = mote_mask(is_right); i < n; i++)
            nonce_mac[i] &= (uint8_t)kept;
    return is_right;
}

MOTE_OP(writeEaxTag)
{
    if (!tag(call, MOTE_WRITE))
        mote_refuse(call);
}

MOTE_OP(eaxTagMatches)
{
    mote_engine_return_boolean(call, tag(call, MOTE_READ));
}
