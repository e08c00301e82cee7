/*
 * UHASH (RFC 4418, section 5): NH over each 1,024-byte chunk, a polynomial over the chunks' hashes, and an
 * inner product that leaves four bytes. A tag of 4i bytes takes i iterations of all three.
 */
#ifndef MOTE_UHASH_H
#define MOTE_UHASH_H

#include "mote_nh.h"

#define MOTE_UHASH_CHUNK 1024
#define MOTE_UHASH_MAX_ITERATIONS 4

/* L2-HASH gives this many words to the 64-bit polynomial, and the rest to the 128-bit one (section 5.3.1). */
#define MOTE_UHASH_POLY64_WORDS (1u << 14)

/* The bytes of each layer's key that `iterations` take (section 5.1). */
#define MOTE_UHASH_L1_KEY(iterations) (MOTE_UHASH_CHUNK + 16 * ((iterations)-1))
#define MOTE_UHASH_L2_KEY(iterations) (24 * (iterations))
#define MOTE_UHASH_L3_KEY1(iterations) (64 * (iterations))
#define MOTE_UHASH_L3_KEY2(iterations) (4 * (iterations))

/* Numbers of more than a word are arrays of words, least significant first. */
typedef struct {
    uint64_t l3[8];
    uint32_t l3_mask;
    uint32_t k64[2];
    uint32_t k128[4];
} mote_uhash_iteration_key;

typedef struct {
    size_t iterations;
    uint32_t l1[MOTE_UHASH_L1_KEY(MOTE_UHASH_MAX_ITERATIONS) / 4];
    mote_uhash_iteration_key each[];
} mote_uhash_key;

/* A full chunk stays open until more input follows, because a message of one chunk skips the polynomial. */
typedef struct {
    uint64_t chunks;
    uint64_t nh[MOTE_UHASH_MAX_ITERATIONS];
    /* Bytes of the open chunk, of which the last `used % 32` wait in `pending`. */
    size_t used;
    mote_word pending[MOTE_NH_BLOCK / 4];
    /* These two are first set when a chunk closes. */
    uint32_t y[MOTE_UHASH_MAX_ITERATIONS][4];
    uint64_t half_word[MOTE_UHASH_MAX_ITERATIONS];
} mote_uhash;

MOTE_INLINE size_t mote_uhash_key_size(size_t iterations)
{
    return sizeof(mote_uhash_key) + iterations * sizeof(mote_uhash_iteration_key);
}

void mote_uhash_set_key(mote_uhash_key *, size_t iterations, const uint8_t *l1, const uint8_t *l2,
                        const uint8_t *l3_key1, const uint8_t *l3_key2);
void mote_uhash_start(mote_uhash *);
void mote_uhash_absorb(mote_uhash *, const mote_uhash_key *, const uint8_t *data, size_t length);
/* Writes four bytes for each iteration, and wipes the state. */
void mote_uhash_finish(mote_uhash *, const mote_uhash_key *, uint8_t *hash);

#endif
