#include "mote_uhash.h"

#include "mote_platform_uhash.h"
#include "mote_uhash_poly.h"

#define LOW_36 (((uint64_t)1 << 36) - 1)

/* x modulo 2^36 - 5. */
static uint64_t mod_p36(uint64_t x)
{
    x = (x & LOW_36) + 5 * (uint32_t)(x >> 36);
    /* x < 2^36 + 2^31. It is p or more exactly when adding 5 reaches bit 36. */
    return (x + (5 & mote_mask((uint32_t)((x + 5) >> 36)))) & LOW_36;
}

void mote_uhash_set_key(mote_uhash_key *key, size_t iterations, const uint8_t *l1, const uint8_t *l2,
                        const uint8_t *l3_key1, const uint8_t *l3_key2)
{
    key->iterations = iterations;
    for (size_t i = 0; i < MOTE_UHASH_L1_KEY(iterations) / 4; i++)
        key->l1[i] = mote_load_be(l1 + 4 * i);
    for (mote_uhash_iteration_key *each = key->each; iterations--; each++, l3_key2 += 4) {
        for (size_t i = 2; i--; l2 += 4)
            each->k64[i] = mote_load_be(l2) & 0x01ffffff;
        for (size_t i = 4; i--; l2 += 4)
            each->k128[i] = mote_load_be(l2) & 0x01ffffff;
        for (size_t i = 0; i < 8; i++, l3_key1 += 8)
            each->l3[i] = mod_p36((uint64_t)mote_load_be(l3_key1) << 32 | mote_load_be(l3_key1 + 4));
        each->l3_mask = mote_load_be(l3_key2);
    }
}

void mote_uhash_start(mote_uhash *state)
{
    memset(state, 0, offsetof(mote_uhash, pending));
}

static void poly128(uint32_t y[4], const mote_uhash_iteration_key *key, uint64_t high, uint64_t low)
{
    uint32_t word[4] = {(uint32_t)low, (uint32_t)(low >> 32), (uint32_t)high, (uint32_t)(high >> 32)};
    mote_uhash_poly(y, key->k128, word, 4);
    mote_wipe(word, sizeof word);
}

static void set_to_one(uint32_t y[4])
{
    y[0] = 1;
    y[1] = y[2] = y[3] = 0;
}

/* Ends L1-HASH of the open chunk (section 5.2.1), and gives the result to L2-HASH. */
static void close_chunk(mote_uhash *state, const mote_uhash_key *key)
{
    for (size_t i = 0; i < key->iterations; i++) {
        uint64_t hash = state->nh[i] + 8 * state->used;
        uint32_t *y = state->y[i];
        if (state->chunks == 0)
            set_to_one(y);
        if (state->chunks < MOTE_UHASH_POLY64_WORDS) {
            uint32_t word[2] = {(uint32_t)hash, (uint32_t)(hash >> 32)};
            mote_uhash_poly(y, key->each[i].k64, word, 2);
            mote_wipe(word, sizeof word);
        } else if (state->chunks & 1) {
            poly128(y, &key->each[i], state->half_word[i], hash);
        } else {
            if (state->chunks == MOTE_UHASH_POLY64_WORDS) {
                uint64_t first = (uint64_t)y[1] << 32 | y[0];
                set_to_one(y);
                poly128(y, &key->each[i], 0, first);
            }
            state->half_word[i] = hash;
        }
        state->nh[i] = 0;
    }
    state->chunks++;
    state->used = 0;
}

/* Hashes `count` blocks, of which the first is the one that `used` falls in. */
static void hash_blocks(mote_uhash *state, const mote_uhash_key *key, const uint8_t *data, size_t count)
{
    const uint32_t *l1 = key->l1 + state->used / MOTE_NH_BLOCK * 8;
    if (!mote_platform_nh(state->nh, key->iterations, l1, data, count))
        mote_nh(state->nh, key->iterations, l1, data, count);
}

void mote_uhash_absorb(mote_uhash *state, const mote_uhash_key *key, const uint8_t *data, size_t length)
{
    uint8_t *pending = (uint8_t *)state->pending;
    while (length) {
        if (state->used == MOTE_UHASH_CHUNK) {
            close_chunk(state, key);
            size_t hashed = mote_platform_uhash(state, key, data, length);
            data += hashed;
            length -= hashed;
        }
        size_t waiting = state->used % MOTE_NH_BLOCK, taken;
        if (waiting == 0 && length >= MOTE_NH_BLOCK) {
            size_t room = MOTE_UHASH_CHUNK - state->used;
            taken = room < length ? room : length - length % MOTE_NH_BLOCK;
            hash_blocks(state, key, data, taken / MOTE_NH_BLOCK);
        } else {
            taken = MOTE_NH_BLOCK - waiting < length ? MOTE_NH_BLOCK - waiting : length;
            memcpy(pending + waiting, data, taken);
            if (waiting + taken == MOTE_NH_BLOCK)
                hash_blocks(state, key, pending, 1);
        }
        state->used += taken;
        data += taken;
        length -= taken;
    }
}

/* One word's part of L3-HASH's inner product. */
MOTE_INLINE uint64_t l3_term(const uint64_t k[2], uint32_t word)
{
    return (word >> 16) * k[0] + (word & 0xffff) * k[1];
}

/* L3-HASH (section 5.4) of the low `words` words of y, the others being zero. The sum stays below 2^55. */
static uint32_t l3_hash(const mote_uhash_iteration_key *key, const uint32_t *y, size_t words)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < words; i++)
        sum += l3_term(key->l3 + 6 - 2 * i, y[i]);
    return (uint32_t)mod_p36(sum) ^ key->l3_mask;
}

void mote_uhash_finish(mote_uhash *state, const mote_uhash_key *key, uint8_t *hash)
{
    /* The last chunk is padded with zeros to whole blocks, and an empty message to one block. */
    size_t waiting = state->used % MOTE_NH_BLOCK;
    if (waiting || state->used == 0) {
        memset((uint8_t *)state->pending + waiting, 0, MOTE_NH_BLOCK - waiting);
        hash_blocks(state, key, (uint8_t *)state->pending, 1);
    }
    /* A message of one chunk skips the polynomial, and so has never touched its state. */
    if (state->chunks == 0) {
        for (size_t i = 0; i < key->iterations; i++) {
            const mote_uhash_iteration_key *each = &key->each[i];
            uint64_t only = state->nh[i] + 8 * state->used;
            uint64_t sum =
                l3_term(each->l3 + 6, (uint32_t)only) + l3_term(each->l3 + 4, (uint32_t)(only >> 32));
            mote_store_be(hash + 4 * i, (uint32_t)mod_p36(sum) ^ each->l3_mask);
        }
        mote_wipe(state, offsetof(mote_uhash, y));
        return;
    }
    close_chunk(state, key);

    bool wide = state->chunks > MOTE_UHASH_POLY64_WORDS;
    for (size_t i = 0; i < key->iterations; i++) {
        uint32_t *y = state->y[i];
        if (wide) {
            const uint64_t padding = (uint64_t)0x80 << 56;
            if (state->chunks & 1)
                poly128(y, &key->each[i], state->half_word[i], padding);
            else
                poly128(y, &key->each[i], padding, 0);
        }
        mote_store_be(hash + 4 * i, l3_hash(&key->each[i], y, wide ? 4 : 2));
    }
    mote_wipe(state, sizeof *state);
}
