/* CBC. Declared in src/native/cbc.d.ts. */
#include "../kernels/mote_cbc.h"
#include "mote_blocks_arg.h"
#include "mote_cipher_arg.h"
#include "mote_iv_arg.h"

MOTE_OP(cbcEncrypt)
{
    mote_session session;
    mote_blocks_arg blocks;
    mote_iv iv;
    size_t n = mote_arg_cipher(call, &session, false);
    mote_padding padding = (mote_padding)mote_arg_size(call, 2, MOTE_ISO7816);
    mote_measure_blocks(call, 3, &blocks);
    if (padding == MOTE_UNPADDED)
        mote_require_whole_blocks(call, &blocks, n);
    mote_take_blocks(call, &blocks, padding == MOTE_UNPADDED ? blocks.length : (blocks.length / n + 1) * n);
    mote_arg_iv(call, 1, n, blocks.is_stream, &iv);

    const uint8_t *in = mote_gather_blocks(&blocks);
    mote_begin(&session);
    mote_cbc_encrypt(&session, iv.x, in, blocks.out, blocks.length, padding);
    mote_end(&session);
    mote_release_iv(&iv);
}

MOTE_OP(cbcDecrypt)
{
    mote_session session;
    mote_blocks_arg blocks;
    mote_iv iv;
    size_t n = mote_arg_cipher(call, &session, true);
    mote_measure_blocks(call, 3, &blocks);
    mote_require_whole_blocks(call, &blocks, n);
    size_t length = blocks.length - mote_arg_size(call, 2, blocks.length);
    mote_take_blocks(call, &blocks, length);
    mote_arg_iv(call, 1, n, blocks.is_stream, &iv);

    const uint8_t *in = mote_gather_blocks(&blocks);
    mote_begin(&session);
    mote_cbc_decrypt(&session, iv.x, in, blocks.out, length);
    mote_end(&session);
    mote_release_iv(&iv);
}

MOTE_OP(cbcPaddingLength)
{
    mote_session session;
    mote_word last[MOTE_MAX_BLOCK / 4];
    uint8_t *plain = (uint8_t *)last;
    size_t n = mote_arg_cipher(call, &session, true), length = 0;
    mote_padding padding = (mote_padding)mote_arg_size(call, 2, MOTE_ISO7816);
    mote_arg_room(call, 4);
    mote_span data = mote_arg_bytes(call, 3, "data");
    const uint8_t *iv = mote_arg_exact(call, 1, "iv", n);

    if (data.length && data.length % n == 0) {
        const uint8_t *block = data.data + data.length - n;
        memcpy(last, block, n);
        mote_begin(&session);
        mote_blocks(&session, last, 1);
        mote_end(&session);
        mote_xor(plain, plain, data.length > n ? block - n : iv, n);
        length = mote_padding_length(plain, n, padding);
        mote_wipe(last, n);
    }
    mote_engine_return_size(call, length);
}
