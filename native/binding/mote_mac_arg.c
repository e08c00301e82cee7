#include "mote_mac_arg.h"

#define MAX_PARTS (1u << 20)

void mote_arg_message(mote_call *call, int index, mote_message *message)
{
    mote_value value = mote_engine_argument(call, index);
    mote_view view;
    mote_type type = value ? mote_engine_inspect(call, value, &view) : MOTE_IS_OTHER;
    message->parts = message->few;
    if (type != MOTE_IS_LIST) {
        if (type != MOTE_IS_BYTES)
            view = mote_view_of(call, value, "message", MOTE_READ);
        message->count = 1;
        message->few[0] = (mote_span){mote_hold(call, value, &view, MOTE_READ), view.length};
        return;
    }
    message->count = mote_engine_list_length(call, value, MAX_PARTS);
    if (message->count > MAX_PARTS)
        mote_throw(call, MOTE_RANGE_ERROR, "message must have at most %u parts", MAX_PARTS);
    if (message->count > sizeof message->few / sizeof(mote_span))
        message->parts = mote_scratch(call, message->count * sizeof(mote_span));
    for (size_t i = 0; i < message->count; i++) {
        mote_value part = mote_engine_list_item(call, value, i);
        view = mote_view_of(call, part, "each part of message", MOTE_READ);
        message->parts[i] = (mote_span){mote_hold(call, part, &view, MOTE_READ), view.length};
    }
}

void mote_arg_tag(mote_call *call, int index, size_t most, mote_tag *tag)
{
    tag->length = mote_arg_size(call, index, most);
    tag->out = NULL;
    if (mote_arg_size(call, index + 1, 1))
        tag->received = mote_arg_bytes(call, index + 2, "tag");
    else
        tag->out = mote_arg_result(call, index + 2, tag->length);
}

void mote_return_tag(mote_call *call, const mote_tag *tag, const uint8_t *computed)
{
    if (tag->out)
        memcpy(tag->out, computed, tag->length);
    else if (tag->received.length == tag->length)
        mote_engine_return_boolean(call, mote_equal(computed, tag->received.data, tag->length));
    else
        mote_engine_return_boolean(call, false);
}
