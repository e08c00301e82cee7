#include "mote_blake2_arg.h"

void mote_start_blake2_op(mote_call *call, const mote_blake2_function *function)
{
    bool is_last_node = mote_arg_size(call, 3, 1);
    const uint8_t *parameters = mote_arg_exact(call, 1, "parameters", function->width);
    mote_span key = mote_arg_optional(call, 2, "key");
    if (key.length > function->width)
        mote_refuse(call);
    mote_blake2 *state = mote_arg_fill(call, 0, MOTE_BLAKE2, sizeof *state);
    mote_blake2_start(state, function, parameters, key, is_last_node);
}
