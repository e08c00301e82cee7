/* OCB. Declared in src/native/ocb.d.ts. */
#include "../kernels/mote_ocb.h"
#include "mote_cipher_arg.h"
#include "mote_transform_arg.h"

#define BLOCK MOTE_OCB_BLOCK

static mote_ocb *arg_state(mote_call *call)
{
    return mote_arg_state(call, 1, MOTE_OCB | MOTE_WRITE);
}

MOTE_OP(setOcbKey)
{
    mote_ocb *ocb = mote_arg_fill(call, 0, MOTE_OCB, sizeof *ocb);
    mote_ocb_set_key(&ocb->key, mote_arg_exact(call, 1, "L_*", BLOCK));
}

MOTE_OP(startOcb)
{
    mote_session session;
    mote_arg_cipher128(call, &session, false);
    mote_ocb *ocb = arg_state(call);
    mote_span nonce = mote_arg_bytes(call, 2, "nonce");
    size_t tag_length = mote_arg_size(call, 3, BLOCK);
    if (nonce.length >= BLOCK)
        mote_refuse(call);

    mote_begin(&session);
    mote_ocb_start(&session, ocb, nonce, tag_length);
    mote_end(&session);
}

MOTE_OP(abandonOcb)
{
    mote_ocb *ocb = mote_arg_state(call, 0, MOTE_OCB | MOTE_WRITE);
    mote_wipe(&ocb->message, sizeof ocb->message);
}

static void hash(mote_call *call, bool is_last)
{
    mote_session session;
    mote_arg_cipher128(call, &session, false);
    mote_ocb *ocb = arg_state(call);
    mote_span part = mote_arg_optional(call, 2, "aad");

    mote_begin(&session);
    mote_ocb_hash(&session, ocb, part);
    if (is_last)
        mote_ocb_end_hash(&session, ocb);
    mote_end(&session);
}

MOTE_OP(absorbOcbHeader)
{
    hash(call, false);
}

MOTE_OP(endOcbHeader)
{
    hash(call, true);
}

MOTE_OP(cryptOcb)
{
    mote_session session;
    bool decrypt = mote_arg_size(call, 2, 1);
    mote_arg_cipher128(call, &session, decrypt);
    mote_transform data = mote_arg_transform(call, 3, "data");
    mote_ocb *ocb = arg_state(call);
    uint8_t *tag = mote_arg_sized(call, 7, "tag", MOTE_WRITE, BLOCK);
    size_t rest = data.length % BLOCK, whole = data.length - rest;

    mote_begin(&session);
    mote_ocb_blocks(&session, ocb, data.in, data.out, whole / BLOCK);
    if (decrypt) {
        /* A back end may fix its direction when it begins. */
        mote_end(&session);
        session.decrypt = false;
        mote_begin(&session);
    }
    mote_ocb_finish(&session, ocb, decrypt, (mote_span){data.in + whole, rest}, data.out + whole, tag);
    mote_end(&session);
}

MOTE_OP(updateOcb)
{
    mote_session session;
    mote_arg_cipher128(call, &session, mote_arg_size(call, 2, 1));
    mote_span part = mote_arg_bytes(call, 3, "part");
    mote_buffer out = mote_arg(call, 4, "out", MOTE_WRITE);
    mote_ocb *ocb = arg_state(call);
    if (out.length != (ocb->message.used + part.length) / BLOCK * BLOCK)
        mote_refuse(call);

    mote_begin(&session);
    mote_ocb_update(&session, ocb, part, out.data);
    mote_end(&session);
}

MOTE_OP(finishOcb)
{
    mote_session session;
    mote_arg_cipher128(call, &session, false);
    mote_ocb *ocb = arg_state(call);
    bool decrypt = mote_arg_size(call, 2, 1);
    uint8_t *rest = mote_arg_sized(call, 3, "rest", MOTE_WRITE, BLOCK);
    uint8_t *tag = mote_arg_sized(call, 4, "tag", MOTE_WRITE, BLOCK);

    mote_begin(&session);
    mote_ocb_finish(&session, ocb, decrypt, (mote_span){ocb->message.pending, ocb->message.used}, rest, tag);
    mote_end(&session);
}
