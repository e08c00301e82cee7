#include "mote_blocks_arg.h"

#include "../kernels/mote_cipher.h"

enum { DATA, OUT, HELD, BEFORE, AFTER };

void mote_measure_blocks(mote_call *call, int index, mote_blocks_arg *blocks)
{
    *blocks = (mote_blocks_arg){.index = index, .is_stream = !mote_arg_is_absent(call, index + HELD)};
    blocks->data_length = mote_arg_length(call, index + DATA, "data");
    if (blocks->is_stream) {
        blocks->before = mote_arg_size(call, index + BEFORE, MOTE_MAX_BLOCK);
        blocks->after = mote_arg_size(call, index + AFTER, MOTE_MAX_BLOCK);
        if (blocks->after > blocks->before + blocks->data_length)
            mote_refuse(call);
    }
    blocks->length = blocks->before + blocks->data_length - blocks->after;
}

void mote_require_whole_blocks(mote_call *call, const mote_blocks_arg *blocks, size_t block_size)
{
    if (blocks->length & (block_size - 1))
        mote_throw(call, MOTE_RANGE_ERROR, "data must be a multiple of %u bytes", (unsigned)block_size);
}

void mote_take_blocks(mote_call *call, mote_blocks_arg *blocks, size_t result_length)
{
    blocks->out = mote_arg_result(call, blocks->index + OUT, result_length);
    blocks->data = mote_arg_exact(call, blocks->index + DATA, "data", blocks->data_length);
    mote_check_overlap(call, (mote_span){blocks->data, blocks->data_length}, blocks->out, result_length);
    if (blocks->is_stream) {
        mote_buffer held = mote_arg(call, blocks->index + HELD, "held", MOTE_WRITE);
        if (held.length < blocks->before || held.length < blocks->after || result_length != blocks->length)
            mote_refuse(call);
        blocks->held = held.data;
    }
}

const uint8_t *mote_gather_blocks(const mote_blocks_arg *blocks)
{
    if (!blocks->is_stream)
        return blocks->data;
    size_t from_held = blocks->before < blocks->length ? blocks->before : blocks->length;
    size_t from_data = blocks->length - from_held, still_held = blocks->before - from_held;

    /*
     * In place, the output runs ahead of the input and covers the bytes to be held, so they are saved first.
     */
    uint8_t rest[MOTE_MAX_BLOCK];
    memcpy(rest, blocks->held + from_held, still_held);
    memcpy(rest + still_held, blocks->data + from_data, blocks->after - still_held);
    if (from_held) {
        memmove(blocks->out + from_held, blocks->data, from_data);
        memmove(blocks->out, blocks->held, from_held);
    }
    memcpy(blocks->held, rest, blocks->after);
    mote_wipe(rest, blocks->after);
    return from_held ? blocks->out : blocks->data;
}
