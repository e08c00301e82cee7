/* What every AEAD checks, and its tag. Declared in src/native/aead.d.ts. */
#include "../kernels/mote_cipher.h"
#include "mote_call.h"

typedef struct {
    uint64_t shortest_nonce, longest_nonce, longest_data, longest_aad;
    size_t most_strings;
} limits;

MOTE_OP(setLimits)
{
    limits given = {
        mote_arg_integer(call, 1), mote_arg_integer(call, 2),   mote_arg_integer(call, 3),
        mote_arg_integer(call, 4), mote_arg_size(call, 5, 255),
    };
    *(limits *)mote_arg_fill(call, 0, MOTE_AEAD_LIMITS, sizeof given) = given;
}

/* Fault, in src/native/aead.d.ts. */
enum { FITS, BAD_NONCE, LONG_DATA, LONG_AAD, SHORT_OUT };

/* The length of the header, or of the longest string if it may be a list of up to `most` and is one. */
static size_t measure_aad(mote_call *call, size_t most)
{
    mote_value aad = mote_arg_value(call, 3);
    size_t count = most ? mote_engine_list_length(call, aad, most) : MOTE_NO_LIST, longest = 0;
    if (count == MOTE_NO_LIST)
        return aad ? mote_take(call, aad, "aad", MOTE_PEEK).length : 0;
    if (count > most)
        mote_throw(call, MOTE_RANGE_ERROR, "aad must have at most %u strings", (unsigned)most);
    for (size_t i = 0; i < count; i++) {
        size_t length = mote_take(call, mote_engine_list_item(call, aad, i), "aad", MOTE_PEEK).length;
        longest = length > longest ? length : longest;
    }
    return longest;
}

/*
 * Arguments: limits, nonce, data, aad, out. A wrong type throws; a wrong length may be a remote party's
 * doing.
 */
static size_t check(mote_call *call, const char *data_name, size_t tag_length)
{
    const limits *allowed = mote_arg_state(call, 0, MOTE_AEAD_LIMITS);
    size_t strings = allowed->most_strings;
    bool has_nonce = !strings || !mote_arg_is_absent(call, 1);
    size_t nonce = has_nonce ? mote_arg_length(call, 1, "nonce") : 0;
    size_t data = mote_arg_length(call, 2, data_name);
    size_t aad = measure_aad(call, strings ? strings - has_nonce : 0);
    size_t room = mote_arg_room(call, 4);

    if (has_nonce && (nonce < allowed->shortest_nonce || nonce > allowed->longest_nonce))
        return BAD_NONCE;
    if (data < tag_length || data - tag_length > allowed->longest_data)
        return LONG_DATA;
    if (aad > allowed->longest_aad)
        return LONG_AAD;
    return room < data - tag_length ? SHORT_OUT : FITS;
}

MOTE_OP(checkSeal)
{
    mote_engine_return_size(call, check(call, "plaintext", 0));
}

MOTE_OP(checkOpen)
{
    size_t tag_length = mote_arg_size(call, 5, MOTE_MAX_BLOCK);
    mote_engine_return_size(call, check(call, tag_length ? "sealed" : "ciphertext", tag_length));
}

/* Arguments: a buffer that ends with the tag, the tag's length, then the Secrets whose XOR the tag starts. */
static uint8_t *combine(mote_call *call, unsigned how, uint8_t *tag, size_t *length)
{
    mote_buffer buffer = mote_arg(call, 0, "tag", how);
    *length = mote_arg_size(call, 1, buffer.length < MOTE_MAX_BLOCK ? buffer.length : MOTE_MAX_BLOCK);
    memset(tag, 0, *length);
    for (int index = 2; index == 2 || !mote_arg_is_absent(call, index); index++) {
        mote_span term = mote_arg_bytes(call, index, "term");
        if (term.length < *length)
            mote_refuse(call);
        mote_xor(tag, tag, term.data, *length);
    }
    return buffer.data + buffer.length - *length;
}

MOTE_OP(writeTag)
{
    mote_word tag[MOTE_MAX_BLOCK / 4];
    size_t length;
    uint8_t *out = combine(call, MOTE_WRITE, (uint8_t *)tag, &length);
    memcpy(out, tag, length);
    mote_wipe(tag, length);
}

MOTE_OP(tagMatches)
{
    mote_word tag[MOTE_MAX_BLOCK / 4];
    size_t length;
    const uint8_t *received = combine(call, MOTE_READ, (uint8_t *)tag, &length);
    mote_engine_return_boolean(call, mote_equal((uint8_t *)tag, received, length));
    mote_wipe(tag, length);
}
