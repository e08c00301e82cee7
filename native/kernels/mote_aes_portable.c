/*
 * AES (FIPS 197) in constant time on any 32-bit processor: bitsliced, two blocks at once, no tables.
 *
 * The state is eight planes. Plane b holds bit b of all 32 bytes, with the byte in row r and column c of
 * block k at bit 8r + 4k + c. So rotating a plane by 8 moves to the next row, and a row of one block is
 * a nibble.
 */
#include "mote_aes.h"

#define FIRST_BLOCK 0x0f0f0f0fu

/* Turns eight columns into eight planes, and back: an 8 by 8 bit transposition within each byte lane. */
static void transpose(uint32_t q[8])
{
    uint32_t mask = 0x0f0f0f0f;
    for (unsigned distance = 4; distance; distance >>= 1, mask ^= mask << distance)
        for (unsigned i = 0; i < 8; i = (i + distance + 1) & ~distance) {
            uint32_t moved = (q[i] >> distance ^ q[i + distance]) & mask;
            q[i + distance] ^= moved;
            q[i] ^= moved << distance;
        }
}

/*
 * SubBytes as the circuit of Boyar and Peralta, "A new combinational logic minimization technique with
 * applications to cryptology" (2010), with the paper's signal names. There x0 is the top bit.
 */
static void sub_bytes(uint32_t q[8])
{
    const uint32_t x0 = q[7], x1 = q[6], x2 = q[5], x3 = q[4], x4 = q[3], x5 = q[2], x6 = q[1], x7 = q[0];

    /* Into the tower field. */
    const uint32_t y14 = x3 ^ x5, y13 = x0 ^ x6, y9 = x0 ^ x3, y8 = x0 ^ x5, t0 = x1 ^ x2, y1 = t0 ^ x7;
    const uint32_t y4 = y1 ^ x3, y12 = y13 ^ y14, y2 = y1 ^ x0, y5 = y1 ^ x6, y3 = y5 ^ y8, t1 = x4 ^ y12;
    const uint32_t y15 = t1 ^ x5, y20 = t1 ^ x1, y6 = y15 ^ x7, y10 = y15 ^ t0, y11 = y20 ^ y9;
    const uint32_t y7 = x7 ^ y11, y17 = y10 ^ y11, y19 = y10 ^ y8, y16 = t0 ^ y11, y21 = y13 ^ y16;
    const uint32_t y18 = x0 ^ y16;

    /* The norm, in GF(16). */
    const uint32_t t2 = y12 & y15, t4 = (y3 & y6) ^ t2, t6 = (y4 & x7) ^ t2;
    const uint32_t t7 = y13 & y16, t9 = (y5 & y1) ^ t7, t11 = (y2 & y7) ^ t7;
    const uint32_t t12 = y9 & y11, t14 = (y14 & y17) ^ t12, t16 = (y8 & y10) ^ t12;
    const uint32_t t21 = t4 ^ t14 ^ y20, t22 = t6 ^ t16 ^ y19, t23 = t9 ^ t14 ^ y21, t24 = t11 ^ t16 ^ y18;

    /* Its inverse. */
    const uint32_t t25 = t21 ^ t22, t26 = t21 & t23, t27 = t24 ^ t26, t29 = (t25 & t27) ^ t22;
    const uint32_t t33 = ((t22 ^ t26) & (t23 ^ t24)) ^ t24, t36 = t24 & (t27 ^ t33), t37 = t36 ^ t23 ^ t33;
    const uint32_t t40 = t25 ^ (t29 & (t27 ^ t36));

    /* The inverse in GF(256). */
    const uint32_t t41 = t40 ^ t37, t42 = t29 ^ t33, t43 = t29 ^ t40, t44 = t33 ^ t37, t45 = t42 ^ t41;
    const uint32_t z0 = t44 & y15, z1 = t37 & y6, z2 = t33 & x7, z3 = t43 & y16, z4 = t40 & y1;
    const uint32_t z5 = t29 & y7, z6 = t42 & y11, z7 = t45 & y17, z8 = t41 & y10, z9 = t44 & y12;
    const uint32_t z10 = t37 & y3, z11 = t33 & y4, z12 = t43 & y13, z13 = t40 & y5, z14 = t29 & y2;
    const uint32_t z15 = t42 & y9, z16 = t45 & y14, z17 = t41 & y8;

    /* Out of the tower field, through the affine map. */
    const uint32_t t46 = z15 ^ z16, t48 = z5 ^ z13, t49 = z9 ^ z10, t50 = z2 ^ z12, t52 = z7 ^ z8;
    const uint32_t t53 = z0 ^ z3, t57 = t50 ^ t53, t58 = z4 ^ t46, t59 = z3 ^ z6 ^ z7, t61 = z14 ^ t57;
    const uint32_t t62 = t52 ^ t58, t63 = t49 ^ t58, t64 = z4 ^ t59, t65 = t61 ^ t62, t66 = z1 ^ t63;
    const uint32_t t67 = t64 ^ t65, s3 = t53 ^ t66;
    q[7] = t59 ^ t63;
    q[6] = ~(t64 ^ s3);
    q[5] = ~(z16 ^ z17 ^ t67);
    q[4] = s3;
    q[3] = z2 ^ z5 ^ t66;
    q[2] = z10 ^ z11 ^ t65;
    q[1] = ~(z12 ^ t48 ^ t62);
    q[0] = ~(t48 ^ t46 ^ t57);
}

/* Undoes the S-box's affine map: bit i becomes b[i+2] ^ b[i+5] ^ b[i+7], plus the constant 5. */
static void inverse_affine(uint32_t q[8])
{
    uint32_t b[8];
    memcpy(b, q, sizeof b);
    for (unsigned i = 0; i < 8; i++)
        q[i] = b[(i + 2) & 7] ^ b[(i + 5) & 7] ^ b[(i + 7) & 7];
    q[0] = ~q[0];
    q[2] = ~q[2];
    mote_wipe(b, sizeof b);
}

/* Field inversion is its own inverse, so the forward circuit serves between two inverse affine maps. */
static void inv_sub_bytes(uint32_t q[8])
{
    inverse_affine(q);
    sub_bytes(q);
    inverse_affine(q);
}

/* Rows 2 and 3 turn by two columns, which is the same in both directions. */
MOTE_INLINE uint32_t shift_by_two(uint32_t x)
{
    uint32_t moved = (x ^ x >> 2) & 0x33330000;
    return x ^ moved ^ moved << 2;
}

static void shift_rows(uint32_t q[8])
{
    for (unsigned i = 0; i < 8; i++) {
        uint32_t x = shift_by_two(q[i]);
        q[i] = (x & 0x00ff00ff) | (x >> 1 & 0x77007700) | (x << 3 & 0x88008800);
    }
}

static void inv_shift_rows(uint32_t q[8])
{
    for (unsigned i = 0; i < 8; i++) {
        uint32_t x = shift_by_two(q[i]);
        q[i] = (x & 0x00ff00ff) | (x << 1 & 0xee00ee00) | (x >> 3 & 0x11001100);
    }
}

/* Row r becomes 2 * (s[r] ^ s[r+1]) ^ s[r+1] ^ (s[r+2] ^ s[r+3]). Doubling moves each plane up by one. */
static void mix_columns(uint32_t q[8])
{
    uint32_t below = 0;
    for (unsigned i = 0; i < 8; i++) {
        uint32_t next = mote_rotate_right(q[i], 8), pair = q[i] ^ next;
        q[i] = below ^ next ^ mote_rotate_right(pair, 16);
        below = pair;
    }
    /* What left the top plane comes back as x^4 + x^3 + x + 1. */
    q[0] ^= below;
    q[1] ^= below;
    q[3] ^= below;
    q[4] ^= below;
}

/* InvMixColumns is MixColumns after adding 4 * (s[r] ^ s[r+2]) to each row. */
static void inv_mix_columns(uint32_t q[8])
{
    uint32_t two_below = 0, below = 0;
    for (unsigned i = 0; i < 8; i++) {
        uint32_t pair = q[i] ^ mote_rotate_right(q[i], 16);
        q[i] ^= two_below;
        two_below = below;
        below = pair;
    }
    q[0] ^= two_below;
    q[1] ^= two_below ^ below;
    q[2] ^= below;
    q[3] ^= two_below;
    q[4] ^= two_below ^ below;
    q[5] ^= below;
    mix_columns(q);
}

/* Both blocks take the same round key, so a stored word holds two planes of it, a nibble each. */
static void add_round_key(uint32_t q[8], const mote_word *key)
{
    for (unsigned i = 0; i < 4; i++) {
        uint32_t even = key[i] & FIRST_BLOCK, odd = key[i] ^ even;
        q[2 * i] ^= even | even << 4;
        q[2 * i + 1] ^= odd | odd >> 4;
    }
}

static uint32_t sub_word(uint32_t word)
{
    uint32_t q[8], result = 0;
    for (unsigned i = 0; i < 8; i++)
        q[i] = word >> i;
    sub_bytes(q);
    for (unsigned i = 0; i < 8; i++)
        result |= (q[i] & 0x01010101) << i;
    mote_wipe(q, sizeof q);
    return result;
}

static void expand(mote_word *schedule, const uint8_t *key, size_t key_length)
{
    uint32_t q[8];
    mote_aes_expand(schedule, key, key_length, sub_word);
    for (size_t round = 0; round <= mote_aes_rounds(key_length); round++, schedule += 4) {
        for (unsigned i = 0; i < 8; i++)
            q[i] = schedule[i & 3];
        transpose(q);
        for (unsigned i = 0; i < 4; i++)
            schedule[i] = (q[2 * i] & FIRST_BLOCK) | (q[2 * i + 1] & ~FIRST_BLOCK);
    }
    mote_wipe(q, sizeof q);
}

static void cipher(uint32_t q[8], const mote_word *w, size_t rounds)
{
    add_round_key(q, w);
    for (size_t round = 1; round <= rounds; round++) {
        sub_bytes(q);
        shift_rows(q);
        if (round < rounds)
            mix_columns(q);
        add_round_key(q, w + 4 * round);
    }
}

static void inv_cipher(uint32_t q[8], const mote_word *w, size_t rounds)
{
    add_round_key(q, w + 4 * rounds);
    for (size_t round = rounds; round--;) {
        inv_shift_rows(q);
        inv_sub_bytes(q);
        add_round_key(q, w + 4 * round);
        if (round > 0)
            inv_mix_columns(q);
    }
}

static void blocks(mote_session *session, mote_word *data, size_t count)
{
    uint32_t q[8] = {0};
    while (count) {
        size_t now = count > 1 ? 2 : 1;
        memcpy(q, data, now * MOTE_AES_BLOCK);
        transpose(q);
        (session->decrypt ? inv_cipher : cipher)(q, session->schedule, mote_aes_rounds(session->key_length));
        transpose(q);
        memcpy(data, q, now * MOTE_AES_BLOCK);
        data += 4 * now;
        count -= now;
    }
    mote_wipe(q, sizeof q);
}

const mote_backend mote_aes_portable = {
    .name = "portable",
    .schedule_size = 4 * MOTE_AES_SCHEDULE_WORDS,
    .expand = expand,
    .blocks = blocks,
};
