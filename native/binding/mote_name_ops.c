/* Declared in src/native/name.d.ts. */
#include "mote_call.h"

MOTE_OP(isPrintable)
{
    mote_span text = mote_engine_text(call, mote_arg_value(call, 0));
    size_t at = 0;
    while (at < text.length && text.data[at] > 0x20 && text.data[at] < 0x7f)
        at++;
    mote_engine_return_boolean(call, at == text.length);
}
