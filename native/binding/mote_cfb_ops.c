/* CFB. Declared in src/native/cfb.d.ts. */
#include "../kernels/mote_cfb.h"
#include "mote_cipher_arg.h"
#include "mote_iv_arg.h"
#include "mote_transform_arg.h"

MOTE_OP(cfb)
{
    mote_session session;
    mote_iv iv;
    size_t n = mote_arg_cipher(call, &session, false), s = mote_arg_size(call, 3, n);
    if (s == 0)
        mote_refuse(call);
    bool decrypt = mote_arg_size(call, 1, 1), is_stream = !mote_arg_is_absent(call, 8);
    size_t used = is_stream ? mote_arg_size(call, 8, s - 1) : 0;
    mote_transform data = mote_arg_transform(call, 4, "data");
    mote_arg_iv(call, 2, n, is_stream, &iv);

    mote_begin(&session);
    mote_cfb(&session, iv.x, s, used, decrypt, data.in, data.out, data.length);
    mote_end(&session);
    mote_release_iv(&iv);
}
