#include "mote_sha1.h"

#define ROTL(x, n) mote_rotate_right(x, 32 - (n))

/* Section 4.1.1. */
#define CH(x, y, z) ((z) ^ ((x) & ((y) ^ (z))))
#define PARITY(x, y, z) ((x) ^ (y) ^ (z))
#define MAJ(x, y, z) ((y) ^ (((x) ^ (y)) & ((y) ^ (z))))

/* Step 3 of section 6.1.2. Five in a row rename the variables, where the standard moves them. */
#define ROUND(f, K, a, b, c, d, e, t) (e += ROTL(a, 5) + f(b, c, d) + (K) + W[t], b = ROTL(b, 30))

#define TWENTY_ROUNDS(first, f, K)                       \
    for (size_t t = (first); t < (first) + 20; t += 5) { \
        ROUND(f, K, a, b, c, d, e, t);                   \
        ROUND(f, K, e, a, b, c, d, t + 1);               \
        ROUND(f, K, d, e, a, b, c, t + 2);               \
        ROUND(f, K, c, d, e, a, b, t + 3);               \
        ROUND(f, K, b, c, d, e, a, t + 4);               \
    }

static void compress(mote_hash_value *value, const uint8_t *blocks, size_t count)
{
    uint32_t *H = value->w32, W[80];
    for (; count; count--, blocks += 64) {
        for (size_t t = 0; t < 16; t++)
            W[t] = mote_load_be(blocks + 4 * t);
        for (size_t t = 16; t < 80; t++)
            W[t] = ROTL(W[t - 3] ^ W[t - 8] ^ W[t - 14] ^ W[t - 16], 1);

        uint32_t a = H[0], b = H[1], c = H[2], d = H[3], e = H[4];
        /* The constants of section 4.2.1. */
        TWENTY_ROUNDS(0, CH, 0x5a827999);
        TWENTY_ROUNDS(20, PARITY, 0x6ed9eba1);
        TWENTY_ROUNDS(40, MAJ, 0x8f1bbcdc);
        TWENTY_ROUNDS(60, PARITY, 0xca62c1d6);
        H[0] += a, H[1] += b, H[2] += c, H[3] += d, H[4] += e;
    }
    mote_wipe(W, sizeof W);
}

/* Section 5.3.1. */
static const uint32_t INITIAL[5] = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0};

const mote_hash_function mote_sha1 = {
    .compress = compress,
    .initial = INITIAL,
    .block_size = 64,
    .value_length = 20,
    .digest_length = 20,
    .byte_order = MOTE_BIG_ENDIAN_32,
};
