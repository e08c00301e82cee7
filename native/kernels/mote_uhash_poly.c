#include "mote_uhash_poly.h"

/* x += amount, returning the carry out. */
MOTE_INLINE uint32_t add_small(uint32_t *x, size_t size, uint32_t amount)
{
    uint64_t sum = amount;
    for (size_t i = 0; i < size; i++, sum >>= 32) {
        sum += x[i];
        x[i] = (uint32_t)sum;
    }
    return (uint32_t)sum;
}

/* out = (k * y + m) mod p, where p = 2^(32 * size) - offset. `product` has 2 * size limbs of working room. */
MOTE_INLINE void step(uint32_t *out, const uint32_t *y, const uint32_t *k, const uint32_t *m,
                      uint32_t *product, size_t size, uint32_t offset)
{
    uint64_t sum;
    for (size_t i = 0; i < size; i++)
        product[i] = m[i];
    for (size_t i = 0; i < size; i++) {
        sum = 0;
        for (size_t j = 0; j < size; j++, sum >>= 32) {
            sum += (uint64_t)k[i] * y[j] + product[i + j];
            product[i + j] = (uint32_t)sum;
        }
        product[i + size] = (uint32_t)sum;
    }

    /* The high half comes back times the offset. k's top 7 bits are clear, so the carry is at most 2. */
    sum = 0;
    for (size_t i = 0; i < size; i++, sum >>= 32) {
        sum += (uint64_t)product[i + size] * offset + product[i];
        out[i] = product[i] = (uint32_t)sum;
    }

    /*
     * The value is now out + carry * offset, below 2p. One offset more overflows exactly when it is p or
     * more.
     */
    uint32_t folded = (uint32_t)sum * offset;
    uint32_t too_big = mote_mask(add_small(product, size, folded + offset));
    add_small(out, size, folded + (offset & too_big));
}

/*
 * A word whose top limb is all ones is taken as two: the marker p - 1, then m - offset. Words are secret, so
 * the marker's step is always computed, and kept or dropped by a mask.
 */
MOTE_INLINE void poly(uint32_t *y, const uint32_t *k, const uint32_t *m, size_t size, uint32_t offset)
{
    struct {
        uint32_t word[4], marked[4], product[8];
    } t;
    uint32_t out_of_range = mote_mask((uint32_t)(((uint64_t)m[size - 1] + 1) >> 32));

    for (size_t i = 0; i < size; i++)
        t.word[i] = i ? 0xffffffff : ~offset;
    step(t.marked, y, k, t.word, t.product, size, offset);

    uint32_t borrow = offset & out_of_range;
    for (size_t i = 0; i < size; i++) {
        uint64_t difference = (uint64_t)m[i] - borrow;
        t.word[i] = (uint32_t)difference;
        borrow = (uint32_t)(difference >> 63);
        y[i] ^= (y[i] ^ t.marked[i]) & out_of_range;
    }
    step(y, y, k, t.word, t.product, size, offset);
    mote_wipe(&t, sizeof t);
}

void mote_uhash_poly(uint32_t *y, const uint32_t *k, const uint32_t *m, size_t size)
{
    poly(y, k, m, size, size == 2 ? 59 : 159);
}
