#include "trial.h"

#include "mote_blake2b.h"
#include "mote_blake2s.h"

#include <openssl/evp.h>

static mote_blake2 *start(const mote_blake2_function *function, mote_span key)
{
    uint8_t *parameters = memset(input(function->width), 0, function->width);
    memcpy(parameters, (uint8_t[]){(uint8_t)function->width, (uint8_t)key.length, 1, 1}, 4);
    mote_blake2 *blake = state(sizeof *blake);
    mote_blake2_start(blake, function, parameters, key, false);
    return blake;
}

static void expect_digest(mote_blake2 *blake, const uint8_t *message, size_t length, const void *expected)
{
    FOR_PARTS (length)
        mote_blake2_absorb(blake, message + at, size);
    mote_blake2_finish(blake);
    expect_same(blake->h.bytes, expected, blake->function->width);
}

void try_blake2(size_t length)
{
    bool is_b = choose(2);
    const mote_blake2_function *function = is_b ? &mote_blake2b : &mote_blake2s;
    size_t key_length = choose(2) ? 0 : 1 + choose(function->width);
    uint8_t *key = input(key_length), *message = input(length), expected[MOTE_BLAKE2_MAX_DIGEST];
    if (key_length)
        expect(EVP_Q_mac(NULL, is_b ? "BLAKE2BMAC" : "BLAKE2SMAC", NULL, NULL, NULL, key, key_length, message,
                         length, expected, sizeof expected, NULL));
    else
        expect(EVP_Digest(message, length, expected, NULL, is_b ? EVP_blake2b512() : EVP_blake2s256(), NULL));
    expect_digest(start(function, (mote_span){key, key_length}), message, length, expected);
}

/* BLAKE2s's F (RFC 7693, section 3.2), with the tables that try_blake2 vouches for. */
static void plain_f(uint32_t h[8], const uint32_t m[16], uint64_t t, bool is_last)
{
    uint32_t v[16];
    memcpy(v, h, 32);
    memcpy(v + 8, mote_blake2s.iv, 32);
    v[12] ^= (uint32_t)t;
    v[13] ^= (uint32_t)(t >> 32);
    v[14] ^= is_last ? UINT32_MAX : 0;
    for (unsigned half_g = 0; half_g < 160; half_g++) {
        unsigned i = half_g / 2 % 4, slant = half_g / 8 % 2, second = half_g % 2;
        uint32_t *a = v + i, *b = v + 4 + (i + slant) % 4;
        uint32_t *c = v + 8 + (i + 2 * slant) % 4, *d = v + 12 + (i + 3 * slant) % 4;
        *a += *b + m[mote_blake2_sigma[half_g / 16][half_g % 16]];
        *d = mote_rotate_right(*d ^ *a, second ? 8 : 16);
        *c += *d;
        *b = mote_rotate_right(*b ^ *c, second ? 7 : 12);
    }
    for (int i = 0; i < 8; i++)
        h[i] ^= v[i] ^ v[i + 8];
}

/* The count of bytes carries into its second word. No library lets a caller set it. */
void try_blake2_counter(size_t length)
{
    length = 1 + length % 300;
    uint8_t *message = input(length);
    mote_blake2 *blake = start(&mote_blake2s, (mote_span){message, 0});
    uint64_t t = blake->t = (UINT64_C(1) << 32) - 64 * (1 + choose(3));
    uint32_t *h = state_from(blake->h.bytes, 32);
    for (size_t at = 0; at < length; at += 64) {
        size_t size = length - at < 64 ? length - at : 64;
        uint32_t m[16] = {0};
        plain_f(h, memcpy(m, message + at, size), t + at + size, at + size == length);
    }
    expect_digest(blake, message, length, h);
}
