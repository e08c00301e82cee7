/* BLAKE2b. Declared in src/native/blake2b.d.ts. */
#include "../kernels/mote_blake2b.h"
#include "mote_blake2_arg.h"

MOTE_OP(startBlake2b)
{
    mote_start_blake2_op(call, &mote_blake2b);
}
