/* UMAC's hash. Declared in src/native/uhash.d.ts. */
#include "../kernels/mote_pad.h"
#include "../kernels/mote_uhash.h"
#include "mote_cipher_arg.h"
#include "mote_mac_arg.h"

#define MAX_TAG (4 * MOTE_UHASH_MAX_ITERATIONS)

typedef struct {
    mote_uhash hash;
    uint8_t pad[MAX_TAG];
} stream;

MOTE_INLINE const mote_uhash_key *arg_key(mote_call *call, int index)
{
    return mote_arg_state(call, index, MOTE_UHASH_KEY);
}

/* The first arguments of an operation that needs the pad. */
enum { CIPHER, KEY, NONCE, INDEX_BITS, REST };

MOTE_INLINE const mote_uhash_key *arg_keys(mote_call *call, mote_session *session)
{
    mote_arg_cipher128(call, session, false);
    return arg_key(call, KEY);
}

/* NULL if the nonce's length is wrong, unless that is to throw. It must be the last to read an argument. */
MOTE_INLINE const uint8_t *compute_pad(mote_call *call, mote_session *session, const mote_uhash_key *key,
                                       bool must_fit, mote_word block[4])
{
    size_t index_bits = mote_arg_size(call, INDEX_BITS, 2);
    mote_span nonce = mote_arg_bytes(call, NONCE, "nonce");
    if (4 * key->iterations > (size_t)MAX_TAG >> index_bits)
        mote_refuse(call);
    if (nonce.length >= 1 && nonce.length <= MAX_TAG)
        return mote_pad(session, nonce, index_bits, block);
    if (must_fit)
        mote_engine_throw(call, MOTE_RANGE_ERROR, "nonce must be 1 to 16 bytes");
    return NULL;
}

static void return_tag(mote_call *call, const mote_tag *tag, mote_uhash *state, const mote_uhash_key *key,
                       const uint8_t *pad)
{
    mote_word words[MAX_TAG / 4];
    uint8_t *hash = (uint8_t *)words;
    mote_uhash_finish(state, key, hash);
    mote_xor(hash, hash, pad, tag->length);
    mote_return_tag(call, tag, hash);
    mote_wipe(words, sizeof words);
}

MOTE_OP(setUhashKey)
{
    size_t iterations = mote_arg_size(call, 1, MOTE_UHASH_MAX_ITERATIONS);
    if (iterations == 0)
        mote_refuse(call);
    const uint8_t *l1 = mote_arg_exact(call, 2, "L1Key", MOTE_UHASH_L1_KEY(iterations));
    const uint8_t *l2 = mote_arg_exact(call, 3, "L2Key", MOTE_UHASH_L2_KEY(iterations));
    const uint8_t *l3_key1 = mote_arg_exact(call, 4, "L3Key1", MOTE_UHASH_L3_KEY1(iterations));
    const uint8_t *l3_key2 = mote_arg_exact(call, 5, "L3Key2", MOTE_UHASH_L3_KEY2(iterations));
    mote_uhash_key *key = mote_arg_fill(call, 0, MOTE_UHASH_KEY, mote_uhash_key_size(iterations));
    mote_uhash_set_key(key, iterations, l1, l2, l3_key1, l3_key2);
}

MOTE_OP(uhash)
{
    mote_session session;
    mote_tag tag;
    mote_message message;
    mote_uhash state;
    mote_word block[4];
    const mote_uhash_key *key = arg_keys(call, &session);
    mote_arg_tag(call, REST + 1, 4 * key->iterations, &tag);
    mote_arg_message(call, REST, &message);
    const uint8_t *pad = compute_pad(call, &session, key, tag.out != NULL, block);
    if (!pad) {
        mote_engine_return_boolean(call, false);
        return;
    }

    mote_uhash_start(&state);
    for (size_t i = 0; i < message.count; i++)
        mote_uhash_absorb(&state, key, message.parts[i].data, message.parts[i].length);
    return_tag(call, &tag, &state, key, pad);
    mote_wipe(block, sizeof block);
}

MOTE_OP(startUhash)
{
    mote_session session;
    const mote_uhash_key *key = arg_keys(call, &session);
    size_t length = 4 * key->iterations;
    /* Scratch memory, so that the pad is wiped even if the state cannot be made. */
    const uint8_t *pad = compute_pad(call, &session, key, true, mote_scratch(call, MAX_TAG));
    stream *state = mote_arg_fill(call, REST, MOTE_UHASH, sizeof *state);
    mote_uhash_start(&state->hash);
    memcpy(state->pad, pad, length);
}

MOTE_OP(absorbUhash)
{
    const mote_uhash_key *key = arg_key(call, 0);
    stream *state = mote_arg_state(call, 1, MOTE_UHASH | MOTE_WRITE);
    mote_span part = mote_arg_bytes(call, 2, "part");
    mote_uhash_absorb(&state->hash, key, part.data, part.length);
}

MOTE_OP(finishUhash)
{
    mote_tag tag;
    const mote_uhash_key *key = arg_key(call, 0);
    stream *state = mote_arg_state(call, 1, MOTE_UHASH | MOTE_WRITE);
    mote_arg_tag(call, 2, 4 * key->iterations, &tag);
    return_tag(call, &tag, &state->hash, key, state->pad);
}
