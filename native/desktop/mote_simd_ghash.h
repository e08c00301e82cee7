/*
 * GHASH by carry-less multiplication. With its bytes reversed, a block is an element of POLYVAL's field,
 * whose product a * b / x^128 needs no bit reversal, and GHASH is POLYVAL under the key H * x (RFC 8452,
 * appendix A).
 *
 * n steps of Horner's rule are (y + d1) H^n + d2 H^(n-1) + ... + dn H, so a batch needs only one reduction.
 */
#ifndef MOTE_SIMD_GHASH_H
#define MOTE_SIMD_GHASH_H

#include "../kernels/mote_ghash.h"
#include "mote_simd.h"

/* The modulus is 1 + MIDDLE_TERMS x^64 + x^128. */
#define MIDDLE_TERMS UINT64_C(0xc200000000000000)

/* low + middle x^64 + high x^128 */
typedef struct {
    vector low, middle, high;
} product;

SIMD product multiply(vector a, vector b)
{
    return (product){multiply_low(a, b), multiply_across(a, b), multiply_high(a, b)};
}

/* Montgomery's step: adds the multiple of the modulus that clears the low half, and divides by x^64. */
SIMD vector shift_down(vector x)
{
    return swap_halves(x) ^ multiply_low(x, broadcast((block){MIDDLE_TERMS, 0}));
}

SIMD vector reduce(product p)
{
    return p.high ^ shift_down(p.middle ^ shift_down(p.low));
}

/* `y` is in the first block of its vector, and so is the result. */
SIMD vector ghash_batch(const mote_ghash_key *key, vector y, const uint8_t *data, size_t count)
{
    const void *powers = key->powers + (MOTE_GHASH_POWERS - count);
    product sum = multiply(y ^ reverse_bytes(load(data, 0)), load(powers, 0));
    for (size_t i = 1; i < count / WIDTH; i++) {
        product term = multiply(reverse_bytes(load(data, i)), load(powers, i));
        sum = (product){sum.low ^ term.low, sum.middle ^ term.middle, sum.high ^ term.high};
    }
    block folded = fold(reduce(sum));
    return (vector){folded[0], folded[1]};
}

/* mote_ghash_blocks, for a `count` that is a multiple of WIDTH. */
KERNEL ghash_kernel(const mote_ghash_key *key, uint8_t *state, const uint8_t *data, size_t count)
{
    block start = load_block(state, 0);
    vector y = reverse_bytes((vector){start[0], start[1]});
    for (; count >= MOTE_GHASH_POWERS; count -= MOTE_GHASH_POWERS, data += sizeof key->powers)
        y = ghash_batch(key, y, data, MOTE_GHASH_POWERS);
    if (count)
        y = ghash_batch(key, y, data, count);
    store_block(state, 0, fold(reverse_bytes(y)));
    return mote_stack_end();
}

/* Does as many of the blocks as fill whole vectors, and returns how many that was. */
static size_t ghash_vectors(const mote_ghash_key *key, uint8_t *y, const uint8_t *data, size_t count)
{
    count -= count % WIDTH;
    mote_wipe_stack(ghash_kernel(key, y, data, count));
    return count;
}

#if WIDTH == 1

KERNEL powers_kernel(mote_ghash_key *key, const uint8_t *subkey)
{
    vector h = reverse_bytes(load(subkey, 0)), carries = swap_halves(h >> 63);
    /* H * x. The low half's top bit moves up, and the high half's brings in the modulus. */
    h = h << 1 ^ carries ^ ((vector){0, MIDDLE_TERMS} & -(h >> 63));
    store(key->powers, MOTE_GHASH_POWERS - 1, h);
    /* From two powers of half the size, so that the products need not wait for each other. */
    for (size_t n = 2; n <= MOTE_GHASH_POWERS; n++) {
        vector a = load(key->powers, MOTE_GHASH_POWERS - n / 2);
        vector b = load(key->powers, MOTE_GHASH_POWERS - (n + 1) / 2);
        store(key->powers, MOTE_GHASH_POWERS - n, reduce(multiply(a, b)));
    }
    return mote_stack_end();
}

static void ghash_set_key(mote_ghash_key *key, const uint8_t *subkey)
{
    mote_wipe_stack(powers_kernel(key, subkey));
}

#endif

#endif
