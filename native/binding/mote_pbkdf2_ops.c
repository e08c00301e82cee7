/* PBKDF2's iterations. Declared in src/native/pbkdf2.d.ts. */
#include "../kernels/mote_hmac.h"
#include "mote_call.h"

MOTE_OP(iterateHmac)
{
    const mote_hash *outer = mote_arg_state(call, 0, MOTE_HASH), *inner = mote_arg_state(call, 1, MOTE_HASH);
    size_t count = mote_arg_size(call, 3, INT32_MAX);
    uint8_t *sum = mote_arg_sized(call, 2, "sum", MOTE_WRITE, outer->function->digest_length);
    mote_hmac_iterate(inner, outer, sum, count);
}
