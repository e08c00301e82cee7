/* The helpers of motecrypt/core/bytes. Declared in src/native/bytes.d.ts. */
#include "../kernels/mote_hex.h"
#include "mote_call.h"

MOTE_OP(equal)
{
    mote_span a = mote_arg_bytes(call, 0, "a"), b = mote_arg_bytes(call, 1, "b");
    mote_engine_return_boolean(call, a.length == b.length ? mote_equal(a.data, b.data, a.length) : false);
}

MOTE_OP(xor)
{
    size_t length = mote_arg_length(call, 0, "a");
    uint8_t *out = mote_arg_result(call, 2, length);
    const uint8_t *a = mote_arg_exact(call, 0, "a", length), *b = mote_arg_exact(call, 1, "b", length);
    mote_check_overlap(call, (mote_span){a, length}, out, length);
    mote_check_overlap(call, (mote_span){b, length}, out, length);
    mote_xor(out, a, b, length);
}

MOTE_OP(wipe)
{
    mote_buffer bytes = mote_arg(call, 0, "bytes", MOTE_WRITE);
    mote_wipe(bytes.data, bytes.length);
}

MOTE_OP(toHex)
{
    size_t length = mote_arg_length(call, 0, "bytes");
    char *text = mote_scratch(call, 2 * length);
    mote_hex_encode(text, mote_arg_exact(call, 0, "bytes", length), length);
    mote_engine_return_text(call, text, 2 * length);
}

MOTE_OP(fromHex)
{
    mote_value value = mote_arg_value(call, 0);
    mote_buffer ignored;
    if (mote_engine_inspect(call, value, &ignored) != MOTE_IS_TEXT)
        mote_engine_throw(call, MOTE_TYPE_ERROR, "text must be a string");
    size_t digits = mote_engine_text(call, value).length;
    uint8_t *out = mote_arg_result(call, 1, digits / 2);
    mote_span text = mote_engine_text(call, value);
    bool is_hex = digits % 2 == 0 && mote_hex_decode(out, (const char *)text.data, digits / 2);
    if (!is_hex) {
        mote_wipe(out, digits / 2);
        mote_engine_throw(call, MOTE_RANGE_ERROR,
                          "text must be pairs of hex digits, with nothing between them");
    }
}
