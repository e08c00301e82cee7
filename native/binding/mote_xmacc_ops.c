/* XMACC. Declared in src/native/xmacc.d.ts. */
#include "../kernels/mote_xor_mac.h"
#include "mote_hash_arg.h"

#define COUNTER_LENGTH 4

static MOTE_NORETURN void refuse_length(mote_call *call)
{
    mote_engine_throw(call, MOTE_RANGE_ERROR, "message must be at most 2^37 - 73 bytes");
}

static bool has_room(const mote_xor_mac *mac, const mote_message *message)
{
    uint64_t length = mac->blocks.length;
    for (size_t i = 0; i < message->count && length <= MOTE_XOR_MAC_MAX_LENGTH; i++)
        length += message->parts[i].length;
    return length <= MOTE_XOR_MAC_MAX_LENGTH;
}

MOTE_OP(startXmacc)
{
    const mote_hash_function *function = ((const mote_hash *)mote_arg_state(call, 1, MOTE_HASH))->function;
    if (function->block_size != 64 || function->value_length != function->digest_length)
        mote_engine_throw(call, MOTE_RANGE_ERROR, "hash must be md5, sha1 or sha256");
    size_t key_length = function->value_length - 4u;
    const uint8_t *key = mote_arg_exact(call, 2, "key", key_length);
    mote_xor_mac_start(mote_arg_fill(call, 0, MOTE_XMACC, sizeof(mote_xor_mac)), function, key);
}

MOTE_OP(absorbXmacc)
{
    mote_xor_mac *mac = mote_arg_state(call, 0, MOTE_XMACC | MOTE_WRITE);
    mote_span part = mote_arg_bytes(call, 1, "part");
    if (part.length > MOTE_XOR_MAC_MAX_LENGTH - mac->blocks.length)
        refuse_length(call);
    mote_hash_absorb(&mac->blocks, part.data, part.length);
}

MOTE_OP(xmacc)
{
    mote_tag tag;
    mote_message message;
    uint8_t computed[COUNTER_LENGTH + MOTE_XOR_MAC_MAX_SUM];
    const mote_xor_mac *start = mote_arg_state(call, 0, MOTE_XMACC);
    uint64_t counter = mote_arg_integer(call, 2);
    mote_arg_tag(call, 3, COUNTER_LENGTH + start->function->value_length, &tag);
    mote_arg_message(call, 1, &message);
    if (counter > UINT32_MAX)
        mote_refuse(call);
    if (!has_room(start, &message)) {
        if (tag.out)
            refuse_length(call);
        mote_engine_return_boolean(call, false);
        return;
    }
    if (!tag.out && tag.received.length >= COUNTER_LENGTH)
        counter = mote_load_be(tag.received.data);

    mote_xor_mac mac = *start;
    mote_absorb_message(&mac.blocks, &message);
    mote_store_be(computed, (uint32_t)counter);
    mote_xor_mac_finish(&mac, (uint32_t)counter, computed + COUNTER_LENGTH);
    mote_return_tag(call, &tag, computed);
    mote_wipe(computed, sizeof computed);
    mote_wipe(&mac, sizeof mac);
}
