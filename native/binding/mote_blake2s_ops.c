/* BLAKE2s. Declared in src/native/blake2s.d.ts. */
#include "../kernels/mote_blake2s.h"
#include "mote_blake2_arg.h"

MOTE_OP(startBlake2s)
{
    mote_start_blake2_op(call, &mote_blake2s);
}
