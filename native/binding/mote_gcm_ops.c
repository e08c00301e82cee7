/* GCM's authentication and counter (SP 800-38D, section 7.1). Declared in src/native/gcm.d.ts. */
#include "../kernels/mote_ctr.h"
#include "../kernels/mote_ghash.h"
#include "mote_cipher_arg.h"
#include "mote_platform_aes.h"
#include "mote_sealed_arg.h"
#include "mote_transform_arg.h"

#define BLOCK MOTE_GHASH_BLOCK
#define PLAIN_IV 12
/* inc32 (section 6.2): the last 4 bytes count, and wrap without carrying into the rest. */
#define COUNTER_WIDTH 4

typedef struct {
    mote_ghash_key key;
    /* As secret as the key: if it was hashed from the IV, it gives H away. */
    uint8_t j0[BLOCK];
    struct {
        mote_ghash hash;
        /* CIPH(J0), which step 6 XORs into the hash. */
        mote_word mask[BLOCK / 4];
    } message;
} gmac;

static gmac *arg_gmac(mote_call *call, int index)
{
    return mote_arg_state(call, index, MOTE_GMAC | MOTE_WRITE);
}

/* Section 5.2.1.1. */
static void check_length(mote_call *call, uint64_t length)
{
    if (length > (UINT64_C(1) << 36) - 32)
        mote_refuse(call);
}

MOTE_OP(setGmacKey)
{
    gmac *state = mote_arg_fill(call, 0, MOTE_GMAC, sizeof *state);
    const uint8_t *h = mote_arg_exact(call, 1, "H", BLOCK);
#if MOTE_HAS_SHORTCUTS
    mote_ghash_set_key_for(mote_platform_ghash(), &state->key, h);
#else
    mote_ghash_set_key(&state->key, h);
#endif
}

/* Step 2. */
static void form_pre_counter_block(const mote_ghash_key *key, mote_span iv, uint8_t j0[BLOCK])
{
    if (iv.length == PLAIN_IV) {
        memmove(j0, iv.data, PLAIN_IV);
        mote_store_be(j0 + PLAIN_IV, 1);
        return;
    }
    mote_ghash hash = {0};
    mote_ghash_absorb(key, &hash, iv.data, iv.length);
    mote_ghash_finish(key, &hash);
    memcpy(j0, hash.y, BLOCK);
    mote_wipe(&hash, sizeof hash);
}

MOTE_OP(startGmac)
{
    mote_session session;
    mote_arg_cipher128(call, &session, false);
    gmac *state = arg_gmac(call, 1);
    mote_span iv = mote_arg_bytes(call, 2, "nonce"), aad = mote_arg_optional(call, 3, "aad");
    if (iv.length == 0)
        mote_refuse(call);

    form_pre_counter_block(&state->key, iv, state->j0);
    memcpy(state->message.mask, state->j0, BLOCK);
    mote_begin(&session);
    mote_blocks(&session, state->message.mask, 1);
    mote_end(&session);

    state->message.hash = (mote_ghash){0};
    mote_ghash_absorb(&state->key, &state->message.hash, aad.data, aad.length);
    mote_ghash_end_first(&state->key, &state->message.hash);
}

MOTE_OP(gctr)
{
    mote_session session;
    mote_arg_cipher128(call, &session, false);
    bool is_whole = mote_arg_is_absent(call, 2);
    uint64_t position = is_whole ? 0 : mote_arg_integer(call, 2);
    mote_transform data = mote_arg_transform(call, 3, "data");
    gmac *state = arg_gmac(call, 1);
    check_length(call, position + data.length);

    /* The keystream that starts at J0 reaches inc32(J0) after a block. */
    mote_begin(&session);
    mote_ctr(&session, state->j0, COUNTER_WIDTH, BLOCK + position, data.in, data.out, data.length);
    mote_end(&session);
    if (is_whole)
        mote_wipe(state->j0, BLOCK);
}

MOTE_OP(abandonGmac)
{
    gmac *state = arg_gmac(call, 0);
    mote_wipe(state->j0, BLOCK);
    mote_wipe(&state->message, sizeof state->message);
}

MOTE_OP(absorbGmac)
{
    gmac *state = arg_gmac(call, 0);
    mote_span part = mote_arg_bytes(call, 1, "part");
    mote_ghash_absorb(&state->key, &state->message.hash, part.data, part.length);
}

MOTE_OP(endGmacHeader)
{
    gmac *state = arg_gmac(call, 0);
    mote_ghash_end_first(&state->key, &state->message.hash);
}

MOTE_OP(finishGmac)
{
    mote_tag tag;
    gmac *state = arg_gmac(call, 0);
    mote_span ciphertext = mote_arg_sealed(call, 1, BLOCK, &tag);
    check_length(call, ciphertext.length);

    mote_ghash *hash = &state->message.hash;
    mote_ghash_absorb(&state->key, hash, ciphertext.data, ciphertext.length);
    mote_ghash_finish(&state->key, hash);
    mote_xor(hash->y, hash->y, (uint8_t *)state->message.mask, BLOCK);
    mote_return_tag(call, &tag, hash->y);
    mote_wipe(&state->message, sizeof state->message);
}
