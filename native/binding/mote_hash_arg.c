#include "mote_hash_arg.h"

void mote_digest_op(mote_call *call, const mote_hash_function *function)
{
    mote_message message;
    mote_hash hash;
    uint8_t *out = mote_arg_result(call, 1, function->digest_length);
    mote_arg_message(call, 0, &message);

    mote_hash_start(&hash, function);
    mote_absorb_message(&hash, &message);
    mote_hash_finish(&hash, out);
    mote_hash_wipe(&hash);
}

void mote_start_hash_op(mote_call *call, const mote_hash_function *function)
{
    mote_hash_start(mote_arg_fill(call, 0, MOTE_HASH, mote_hash_size(function)), function);
}

void mote_absorb_message(mote_hash *hash, const mote_message *message)
{
    for (size_t i = 0; i < message->count; i++)
        mote_hash_absorb(hash, message->parts[i].data, message->parts[i].length);
}
