/* The life of a Secret. Declared in src/native/secret.d.ts. */
#include "mote_call.h"

void mote_secret_construct(mote_call *call, mote_value handle)
{
    if (!mote_arg_is_absent(call, 0))
        mote_fill(call, handle, MOTE_PLAIN, mote_arg_size(call, 0, INT32_MAX));
}

MOTE_OP(destroy)
{
    mote_value value;
    for (int index = 0; (value = mote_arg_value(call, index)); index++) {
        mote_secret **place = mote_place_of(call, value);
        if (place && *place && !(*place)->is_lent) {
            mote_secret_free(*place);
            *place = NULL;
        }
    }
}

MOTE_OP(assertOpen)
{
    mote_secret_of(call, mote_arg_value(call, 0));
}

MOTE_OP(clone)
{
    const mote_secret *source = mote_secret_of(call, mote_arg_value(call, 1));
    memcpy(mote_arg_fill(call, 0, source->kind, source->length), source->data, source->length);
}

MOTE_OP(lengthOf)
{
    const char *name = (const char *)mote_engine_text(call, mote_arg_value(call, 1)).data;
    mote_engine_return_size(call, mote_arg_length(call, 0, name));
}
