/* OFB. Declared in src/native/ofb.d.ts. */
#include "../kernels/mote_ofb.h"
#include "mote_cipher_arg.h"
#include "mote_iv_arg.h"
#include "mote_transform_arg.h"

MOTE_OP(ofb)
{
    mote_session session;
    mote_iv iv;
    size_t n = mote_arg_cipher(call, &session, false);
    bool is_stream = !mote_arg_is_absent(call, 6);
    size_t used = is_stream ? mote_arg_size(call, 6, n - 1) : 0;
    mote_transform data = mote_arg_transform(call, 2, "data");
    mote_arg_iv(call, 1, n, is_stream, &iv);

    mote_begin(&session);
    mote_ofb(&session, iv.x, used, data.in, data.out, data.length);
    mote_end(&session);
    mote_release_iv(&iv);
}
