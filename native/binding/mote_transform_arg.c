#include "mote_transform_arg.h"

#define MAX_ROOM 256

mote_transform mote_arg_transform(mote_call *call, int index, const char *name)
{
    size_t whole = mote_arg_length(call, index, name);
    size_t length = whole - mote_arg_size(call, index + 1, whole);
    size_t room = mote_arg_size(call, index + 3, MAX_ROOM);
    uint8_t *out = mote_arg_result(call, index + 2, length + room);
    const uint8_t *in = mote_arg_exact(call, index, name, whole);
    mote_check_overlap(call, (mote_span){in, whole}, out, length + room);
    return (mote_transform){in, out, length};
}
