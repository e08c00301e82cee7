/*
 * Counter mode over vectors. A counter may be secret (EAX's always is, and GCM's after a hashed IV), so each
 * block is the first plus a public number, and no carry is ever tested.
 */
#ifndef MOTE_SIMD_CTR_H
#define MOTE_SIMD_CTR_H

#include "mote_simd.h"

/* As little-endian integers of 128 bits. */
typedef struct {
    vector first;
    /* The bits that count. */
    vector mask;
    /* The numbers of the next vector's blocks, below 2^63. */
    vector next;
} counters;

SIMD counters start_counters(const uint8_t *first, size_t width, uint64_t index)
{
    static const uint64_t masks[4] = {UINT64_MAX, UINT64_MAX, 0, 0}, numbers[8] = {0, 0, 1, 0, 2, 0, 3, 0};
    return (counters){
        .first = reverse_bytes(broadcast(load_block(first, 0))),
        .mask = broadcast(load_block((const uint8_t *)masks + MOTE_AES_BLOCK - width, 0)),
        .next = broadcast((block){index, 0}) + load(numbers, 0),
    };
}

/* `is_long` says that more than the low half counts. */
SIMD vector next_counters(counters *c, bool is_long)
{
    vector sum = c->first + c->next;
    /* The addend's top bit is clear, so the low half has carried just if its own top bit fell. */
    if (is_long)
        sum += swap_halves((c->first & ~sum) >> 63);
    c->next += broadcast((block){WIDTH, 0});
    return reverse_bytes(c->first ^ ((c->first ^ sum) & c->mask));
}

SIMD void ctr_lanes(const void *keys, size_t rounds, counters *c, bool is_long, const uint8_t *in,
                    uint8_t *out, size_t lanes)
{
    vector x[LANES];
    UNROLLED
    for (size_t i = 0; i < lanes; i++)
        x[i] = next_counters(c, is_long);
    cipher(keys, rounds, x, lanes, false);
    UNROLLED
    for (size_t i = 0; i < lanes; i++)
        store(out, i, x[i] ^ load(in, i));
}

/* The `ctr` of mote_cipher.h, for a `count` that is a multiple of WIDTH. */
KERNEL ctr_kernel(mote_session *session, const uint8_t *first, size_t width, uint64_t index,
                  const uint8_t *in, uint8_t *out, size_t count)
{
    const void *keys = session->schedule;
    size_t rounds = mote_aes_rounds(session->key_length), left = count / WIDTH;
    counters c = start_counters(first, width, index);
    for (; left >= LANES; left -= LANES, in += LANES * sizeof(vector), out += LANES * sizeof(vector)) {
        if (width > 8)
            ctr_lanes(keys, rounds, &c, true, in, out, LANES);
        else
            ctr_lanes(keys, rounds, &c, false, in, out, LANES);
    }
    for (; left; left--, in += sizeof(vector), out += sizeof(vector))
        ctr_lanes(keys, rounds, &c, true, in, out, 1);
    return mote_stack_end();
}

/* Does as many of the blocks as fill whole vectors, and returns how many that was. */
static size_t ctr_vectors(mote_session *session, const uint8_t *first, size_t width, uint64_t index,
                          const uint8_t *in, uint8_t *out, size_t count)
{
    count -= count % WIDTH;
    mote_wipe_stack(ctr_kernel(session, first, width, index, in, out, count));
    return count;
}

#endif
