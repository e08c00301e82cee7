/* MD5MAC. Declared in src/native/md5mac.d.ts. */
#include "../kernels/mote_md5mac.h"
#include "mote_hash_arg.h"

MOTE_OP(chainingValue)
{
    const mote_hash *hash = mote_arg_state(call, 0, MOTE_HASH);
    size_t length = hash->function->digest_length;
    mote_hash_reorder(hash->function, mote_arg_result(call, 1, length), hash->value.bytes, length);
}

MOTE_OP(startKeyedMd5)
{
    const uint8_t *K0 = mote_arg_exact(call, 1, "K0", 16), *K1 = mote_arg_exact(call, 2, "K1", 16);
    mote_md5mac_start(mote_arg_fill(call, 0, MOTE_HASH, mote_hash_size(&mote_md5)), K0, K1);
}

MOTE_OP(envelope)
{
    mote_tag tag;
    mote_message message;
    mote_hash hash;
    uint8_t computed[MOTE_MAX_DIGEST];
    const mote_hash *start = mote_arg_state(call, 0, MOTE_HASH);
    const mote_hash_function *function = start->function;
    mote_arg_tag(call, 3, function->digest_length, &tag);
    mote_arg_message(call, 1, &message);
    const uint8_t *last = mote_arg_exact(call, 2, "lastBlock", function->block_size);

    mote_hash_copy(&hash, start);
    mote_absorb_message(&hash, &message);
    mote_hash_pad(&hash);
    function->compress(&hash.value, last, 1);
    mote_hash_reorder(function, computed, hash.value.bytes, function->digest_length);
    mote_return_tag(call, &tag, computed);
    mote_wipe(computed, sizeof computed);
    mote_hash_wipe(&hash);
}
