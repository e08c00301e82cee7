/* The steps of either BLAKE2, once it has started. Declared in src/native/blake2.d.ts. */
#include "../kernels/mote_blake2.h"
#include "mote_mac_arg.h"

MOTE_OP(absorbBlake2)
{
    mote_blake2 *state = mote_arg_state(call, 0, MOTE_BLAKE2 | MOTE_WRITE);
    mote_span part = mote_arg_bytes(call, 1, "part");
    mote_blake2_absorb(state, part.data, part.length);
}

MOTE_OP(blake2)
{
    mote_tag tag;
    mote_message message;
    const mote_blake2 *start = mote_arg_state(call, 0, MOTE_BLAKE2);
    mote_arg_tag(call, 2, start->function->width, &tag);
    mote_arg_message(call, 1, &message);

    mote_blake2 state = *start;
    for (size_t i = 0; i < message.count; i++)
        mote_blake2_absorb(&state, message.parts[i].data, message.parts[i].length);
    mote_blake2_finish(&state);
    mote_return_tag(call, &tag, state.h.bytes);
    mote_wipe(&state, sizeof state);
}
