#include "mote_iv_arg.h"

void mote_arg_iv(mote_call *call, int index, size_t length, bool is_stream, mote_iv *iv)
{
    uint8_t *given = mote_arg_sized(call, index, "iv", is_stream ? MOTE_WRITE : MOTE_READ, length);
    memcpy(iv->x, given, length);
    iv->length = length;
    iv->stream = is_stream ? given : NULL;
}

void mote_release_iv(mote_iv *iv)
{
    if (iv->stream)
        memcpy(iv->stream, iv->x, iv->length);
    mote_wipe(iv->x, iv->length);
}
