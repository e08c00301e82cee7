#include "mote_md5.h"

/* Section 3.4: the integer part of 2^32 |sin(i + 1)|. */
static const uint32_t T[64] = {
    0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613, 0xfd469501,
    0x698098d8, 0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193, 0xa679438e, 0x49b40821,
    0xf61e2562, 0xc040b340, 0x265e5a51, 0xe9b6c7aa, 0xd62f105d, 0x02441453, 0xd8a1e681, 0xe7d3fbc8,
    0x21e1cde6, 0xc33707d6, 0xf4d50d87, 0x455a14ed, 0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a,
    0xfffa3942, 0x8771f681, 0x6d9d6122, 0xfde5380c, 0xa4beea44, 0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70,
    0x289b7ec6, 0xeaa127fa, 0xd4ef3085, 0x04881d05, 0xd9d4d039, 0xe6db99e5, 0x1fa27cf8, 0xc4ac5665,
    0xf4292244, 0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92, 0xffeff47d, 0x85845dd1,
    0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb, 0xeb86d391,
};

#define F(x, y, z) ((z) ^ ((x) & ((y) ^ (z))))
#define G(x, y, z) F(z, x, y)
#define H(x, y, z) ((x) ^ (y) ^ (z))
#define I(x, y, z) ((y) ^ ((x) | ~(z)))

/* The operation [abcd k s i] of round r. */
#define STEP(r, f, a, b, c, d, k, s, i) \
    a = b + mote_rotate_right(a + X[(k) % 16] + T[i] + added[r] + f(b, c, d), 32 - (s))

/* Each round reads the block from word `first`, in strides of `stride`. */
#define ROUND(r, f, first, stride, s0, s1, s2, s3)                                         \
    for (size_t i = 16 * (r), k = (first); i < 16 * (r) + 16; i += 4, k += 4 * (stride)) { \
        STEP(r, f, a, b, c, d, k, s0, i);                                                  \
        STEP(r, f, d, a, b, c, k + (stride), s1, i + 1);                                   \
        STEP(r, f, c, d, a, b, k + 2 * (stride), s2, i + 2);                               \
        STEP(r, f, b, c, d, a, k + 3 * (stride), s3, i + 3);                               \
    }

void mote_md5_compress(uint32_t state[4], const uint32_t added[4], const uint8_t *blocks, size_t count)
{
    mote_word spare[16];
    for (; count; count--, blocks += 64) {
        const mote_word *X = mote_as_words(blocks, spare, 64);
        uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
        ROUND(0, F, 0, 1, 7, 12, 17, 22);
        ROUND(1, G, 1, 5, 5, 9, 14, 20);
        ROUND(2, H, 5, 3, 4, 11, 16, 23);
        ROUND(3, I, 0, 7, 6, 10, 15, 21);
        state[0] += a, state[1] += b, state[2] += c, state[3] += d;
    }
    mote_wipe(spare, sizeof spare);
}

static void compress(mote_hash_value *value, const uint8_t *blocks, size_t count)
{
    static const uint32_t nothing[4] = {0};
    mote_md5_compress(value->w32, nothing, blocks, count);
}

/* Section 3.3. */
static const uint32_t INITIAL[4] = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476};

const mote_hash_function mote_md5 = {
    .compress = compress,
    .initial = INITIAL,
    .block_size = 64,
    .value_length = 16,
    .digest_length = 16,
    .byte_order = MOTE_LITTLE_ENDIAN,
};
