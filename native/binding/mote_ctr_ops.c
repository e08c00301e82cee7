/* Counter mode. Declared in src/native/ctr.d.ts. */
#include "../kernels/mote_ctr.h"
#include "mote_cipher_arg.h"
#include "mote_transform_arg.h"

MOTE_OP(ctr)
{
    mote_session session;
    mote_arg_cipher(call, &session, false);
    size_t width = mote_arg_size(call, 2, session.block_size);
    uint64_t position = mote_arg_integer(call, 3);
    mote_transform data = mote_arg_transform(call, 4, "data");
    const uint8_t *first = mote_arg_exact(call, 1, "iv", session.block_size);

    mote_begin(&session);
    mote_ctr(&session, first, width, position, data.in, data.out, data.length);
    mote_end(&session);
}
