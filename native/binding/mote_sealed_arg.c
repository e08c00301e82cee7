#include "mote_sealed_arg.h"

mote_span mote_arg_sealed(mote_call *call, int index, size_t most, mote_tag *tag)
{
    mote_span ciphertext = mote_arg_optional(call, index, "ciphertext");
    ciphertext.length -= mote_arg_size(call, index + 1, ciphertext.length);

    bool verifies = mote_arg_size(call, index + 3, 1);
    mote_buffer buffer = mote_arg(call, index + 4, "tag", verifies ? MOTE_READ : MOTE_WRITE);
    size_t length = mote_arg_size(call, index + 2, buffer.length < most ? buffer.length : most);
    uint8_t *place = buffer.data + buffer.length - length;
    *tag = (mote_tag){.length = length, .out = verifies ? NULL : place, .received = {place, length}};
    return ciphertext;
}
