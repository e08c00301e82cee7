/* The life of a Secret. Declared in src/native/secret.d.ts. */
#include "mote_call.h"

void mote_secret_construct(mote_call *call, mote_value handle)
{
    if (!mote_arg_is_absent(call, 0))
        mote_secret_fill(call, handle, MOTE_PLAIN, mote_arg_size(call, 0, INT32_MAX));
}

MOTE_OP(destroy)
{
    mote_value handle = mote_engine_argument(call, 0);
    call->frame.retired = mote_secret_of(call, handle, false);
    mote_engine_set_secret(call, handle, NULL);
}

MOTE_OP(assertOpen)
{
    mote_secret_of(call, mote_engine_argument(call, 0), true);
}

MOTE_OP(clone)
{
    const mote_secret *source = mote_secret_of(call, mote_engine_argument(call, 1), true);
    memcpy(mote_arg_fill(call, 0, source->kind, source->length), source->data, source->length);
}

MOTE_OP(lengthOf)
{
    mote_value value = mote_engine_argument(call, 0), label = mote_engine_argument(call, 1);
    mote_view view;
    mote_type type = value ? mote_engine_inspect(call, value, &view) : MOTE_IS_OTHER;
    if (type != MOTE_IS_BYTES) {
        /* The name matters only to an error, and on Node costs a copy. */
        bool is_named =
            type != MOTE_IS_SECRET && label && mote_engine_inspect(call, label, &view) == MOTE_IS_TEXT;
        view = mote_view_of(call, value, is_named ? (const char *)mote_engine_text(call, label).data : "",
                            MOTE_READ);
    }
    mote_engine_return_size(call, view.length);
}
