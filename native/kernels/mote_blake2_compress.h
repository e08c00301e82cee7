/*
 * The compression function F (RFC 7693, section 3.2), for either word size. The file that includes this
 * defines `word`, WORDS (the member of mote_blake2_value that has them), IV, ROUNDS, and the rotations R1 to
 * R4.
 */
#include "mote_blake2.h"

#define ROTATE(x, bits) ((x) >> (bits) | (x) << (8 * sizeof(word) - (bits)))

/* Section 3.1. */
#define G(a, b, c, d, x, y)             \
    do {                                \
        v[a] += v[b] + (x);             \
        v[d] = ROTATE(v[d] ^ v[a], R1); \
        v[c] += v[d];                   \
        v[b] = ROTATE(v[b] ^ v[c], R2); \
        v[a] += v[b] + (y);             \
        v[d] = ROTATE(v[d] ^ v[a], R3); \
        v[c] += v[d];                   \
        v[b] = ROTATE(v[b] ^ v[c], R4); \
    } while (0)

static void compress(mote_blake2_value *value, const uint8_t *block, uint64_t t, unsigned flags)
{
    word *h = value->WORDS, v[16], m[16];
    memcpy(m, block, sizeof m);
    memcpy(v, h, sizeof v / 2);
    memcpy(v + 8, IV, sizeof v / 2);
    v[12] ^= (word)t;
    /* BLAKE2b's upper word is zero for any message under 2^64 bytes. */
    v[13] ^= sizeof(word) == 4 ? (word)(t >> 32) : 0;
    if (flags & MOTE_BLAKE2_LAST_BLOCK)
        v[14] = ~v[14];
    if (flags & MOTE_BLAKE2_LAST_NODE)
        v[15] = ~v[15];

    for (unsigned round = 0; round < ROUNDS; round++) {
        const uint8_t *s = mote_blake2_sigma[round % 10];
        G(0, 4, 8, 12, m[s[0]], m[s[1]]);
        G(1, 5, 9, 13, m[s[2]], m[s[3]]);
        G(2, 6, 10, 14, m[s[4]], m[s[5]]);
        G(3, 7, 11, 15, m[s[6]], m[s[7]]);
        G(0, 5, 10, 15, m[s[8]], m[s[9]]);
        G(1, 6, 11, 12, m[s[10]], m[s[11]]);
        G(2, 7, 8, 13, m[s[12]], m[s[13]]);
        G(3, 4, 9, 14, m[s[14]], m[s[15]]);
    }
    for (size_t i = 0; i < 8; i++)
        h[i] ^= v[i] ^ v[i + 8];
    mote_wipe(m, sizeof m);
    mote_wipe(v, sizeof v);
}
