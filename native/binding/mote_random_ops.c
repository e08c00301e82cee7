/* Entropy. Declared in src/native/random.d.ts. */
#include "mote_call.h"
#include "mote_platform_random.h"

MOTE_OP(fillRandom)
{
    size_t length = mote_arg_size(call, 0, INT32_MAX);
    const char *problem = mote_platform_random(mote_arg_result(call, 1, length), length);
    if (problem)
        mote_throw(call, MOTE_PLAIN_ERROR, "no random bytes: %s", problem);
}
