/* UMAC's hash. Declared in src/native/uhash.d.ts. */
#include "../kernels/mote_uhash.h"
#include "mote_mac_arg.h"

#define MAX_TAG (4 * MOTE_UHASH_MAX_ITERATIONS)

typedef struct {
    mote_uhash hash;
    uint8_t pad[MAX_TAG];
} stream;

static const mote_uhash_key *arg_key(mote_call *call)
{
    return mote_arg_state(call, 0, MOTE_UHASH_KEY);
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
        mote_engine_throw(call, MOTE_RANGE_ERROR, "iterations must be 1 to 4");
    const uint8_t *l1 = mote_arg_exact(call, 2, "L1Key", MOTE_UHASH_L1_KEY(iterations));
    const uint8_t *l2 = mote_arg_exact(call, 3, "L2Key", MOTE_UHASH_L2_KEY(iterations));
    const uint8_t *l3_key1 = mote_arg_exact(call, 4, "L3Key1", MOTE_UHASH_L3_KEY1(iterations));
    const uint8_t *l3_key2 = mote_arg_exact(call, 5, "L3Key2", MOTE_UHASH_L3_KEY2(iterations));
    mote_uhash_key *key = mote_arg_fill(call, 0, MOTE_UHASH_KEY, mote_uhash_key_size(iterations));
    mote_uhash_set_key(key, iterations, l1, l2, l3_key1, l3_key2);
}

MOTE_OP(uhash)
{
    mote_tag tag;
    mote_message message;
    mote_uhash state;
    const mote_uhash_key *key = arg_key(call);
    mote_arg_tag(call, 4, 4 * key->iterations, &tag);
    mote_arg_message(call, 1, &message);
    const uint8_t *pad = mote_arg_range(call, 2, "pad", tag.length, MOTE_READ);

    mote_uhash_start(&state);
    for (size_t i = 0; i < message.count; i++)
        mote_uhash_absorb(&state, key, message.parts[i].data, message.parts[i].length);
    return_tag(call, &tag, &state, key, pad);
}

MOTE_OP(startUhash)
{
    size_t length = 4 * arg_key(call)->iterations;
    const uint8_t *pad = mote_arg_range(call, 2, "pad", length, MOTE_READ);
    stream *state = mote_arg_fill(call, 1, MOTE_UHASH, sizeof *state);
    mote_uhash_start(&state->hash);
    memcpy(state->pad, pad, length);
}

MOTE_OP(absorbUhash)
{
    const mote_uhash_key *key = arg_key(call);
    stream *state = mote_arg_state(call, 1, MOTE_UHASH | MOTE_WRITE);
    mote_span part = mote_arg_bytes(call, 2, "part");
    mote_uhash_absorb(&state->hash, key, part.data, part.length);
}

MOTE_OP(finishUhash)
{
    mote_tag tag;
    const mote_uhash_key *key = arg_key(call);
    stream *state = mote_arg_state(call, 1, MOTE_UHASH | MOTE_WRITE);
    mote_arg_tag(call, 2, 4 * key->iterations, &tag);
    return_tag(call, &tag, &state->hash, key, state->pad);
}
