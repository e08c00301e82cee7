/* CCM. Declared in src/native/ccm.d.ts. */
#include "../kernels/mote_ccm.h"
#include "mote_cipher_arg.h"

enum { CIPHER, FLAGS, NONCE, ENCODING, AAD, DATA, OUT, TAG };
enum { BLOCK = MOTE_CCM_BLOCK };

/* All but the nonce, whose address must wait until the result is made. */
static void read_format(mote_call *call, mote_session *session, mote_ccm_format *format)
{
    mote_arg_cipher128(call, session, false);
    size_t encoding = mote_arg_size(call, ENCODING, 0xffffff);
    format->flags = (uint8_t)mote_arg_size(call, FLAGS, 0x7f);
    format->encoding_length = encoding & 0xff;
    format->marker = (uint16_t)(encoding >> 8);
    format->nonce.length = BLOCK - 2 - (format->flags & 7);
    if (format->encoding_length > MOTE_CCM_LONGEST_ENCODING || !(format->flags & 7))
        mote_refuse(call);
}

static void read_nonce(mote_call *call, mote_ccm_format *format)
{
    format->nonce.data = mote_arg_exact(call, NONCE, "nonce", format->nonce.length);
}

static void transform(mote_call *call, bool is_opening)
{
    mote_session session;
    mote_ccm_format format;
    read_format(call, &session, &format);
    size_t t = 2 * (format.flags >> 3 & 7) + 2, q = (format.flags & 7) + 1;
    size_t attached = mote_arg_is_absent(call, TAG) ? t : 0;
    size_t omitted = is_opening ? attached : 0, room = attached - omitted;

    size_t whole = mote_arg_length(call, DATA, is_opening ? "sealed" : "plaintext"), length = whole - omitted;
    if (whole < omitted || (q < sizeof length && length >> 8 * q))
        return;
    if (is_opening && mote_arg_room(call, OUT) < length)
        return;
    uint8_t *out = mote_arg_result(call, OUT, length + room);
    const uint8_t *in = mote_arg_exact(call, DATA, "data", whole);
    mote_check_overlap(call, (mote_span){in, whole}, out, length + room);
    mote_span aad = mote_arg_optional(call, AAD, "aad");
    read_nonce(call, &format);

    uint8_t received[BLOCK], *tag_out = out + length;
    if (is_opening)
        memcpy(received, attached ? in + length : mote_arg_exact(call, TAG, "tag", t), t);
    else if (!attached)
        tag_out = mote_arg_sized(call, TAG, "tag", MOTE_WRITE, t);

    mote_word tag[BLOCK / 4];
    mote_begin(&session);
    mote_ccm(&session, &format, is_opening, aad, (mote_span){in, length}, out, tag);
    mote_end(&session);

    bool is_forged = is_opening && !mote_equal((uint8_t *)tag, received, t);
    if (!is_opening)
        memcpy(tag_out, tag, t);
    mote_wipe(tag, BLOCK);
    if (is_forged) {
        mote_wipe(out, length);
        /* Under a user's cipher `out` is a copy, which finds its way back only while it is the result. */
        mote_call_end(call, true);
        mote_engine_return_boolean(call, false);
    }
}

MOTE_OP(sealCcm)
{
    transform(call, false);
}

MOTE_OP(openCcm)
{
    transform(call, true);
}

MOTE_OP(startCcm)
{
    mote_session session;
    mote_ccm_format format;
    read_format(call, &session, &format);
    uint64_t aad_length = mote_arg_integer(call, 4), payload_length = mote_arg_integer(call, 5);
    size_t size = mote_chain_size(BLOCK);
    mote_arg_fill(call, 6, MOTE_CHAIN, size);
    /* Taken again, because a user's cipher could free it. */
    mote_chain *chain = mote_arg_sized(call, 6, "state", MOTE_CHAIN | MOTE_WRITE, size);
    uint8_t *ctr0 = mote_arg_sized(call, 7, "Ctr0", MOTE_WRITE, BLOCK);
    read_nonce(call, &format);

    mote_begin(&session);
    mote_ccm_start(&session, &format, aad_length, payload_length, chain, ctr0);
    mote_end(&session);
}
