/* HMAC. Declared in src/native/hmac.d.ts. */
#include "../kernels/mote_hmac.h"
#include "mote_hash_arg.h"

MOTE_OP(padKey)
{
    size_t block_size = mote_arg_size(call, 2, 1024);
    uint8_t pad = (uint8_t)mote_arg_size(call, 3, 255);
    uint8_t *block = mote_arg_fill(call, 0, MOTE_PLAIN, block_size);
    mote_span key = mote_arg_bytes(call, 1, "key");
    if (key.length > block_size)
        mote_refuse(call);
    memset(block, pad, block_size);
    mote_xor(block, block, key.data, key.length);
}

MOTE_OP(nestedHash)
{
    mote_tag tag;
    mote_message message;
    mote_hash hash;
    uint8_t computed[MOTE_MAX_DIGEST];
    const mote_hash *outer = mote_arg_state(call, 0, MOTE_HASH), *inner = mote_arg_state(call, 1, MOTE_HASH);
    mote_arg_tag(call, 3, outer->function->digest_length, &tag);
    mote_arg_message(call, 2, &message);

    mote_hash_copy(&hash, inner);
    mote_absorb_message(&hash, &message);
    mote_hmac_finish(&hash, outer, computed);
    mote_return_tag(call, &tag, computed);
    mote_wipe(computed, sizeof computed);
    mote_hash_wipe(&hash);
}

MOTE_OP(tagFrom)
{
    mote_tag tag;
    mote_arg_tag(call, 1, mote_arg_length(call, 0, "digest"), &tag);
    mote_span digest = mote_arg_bytes(call, 0, "digest");
    if (digest.length < tag.length)
        mote_refuse(call);
    mote_check_overlap(call, digest, tag.out, tag.out ? tag.length : 0);
    if (tag.out != digest.data)
        mote_return_tag(call, &tag, digest.data);
}

MOTE_OP(isNative)
{
    mote_engine_return_boolean(call, mote_arg_is_secret(call, 0));
}
