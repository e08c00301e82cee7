/* NH (RFC 4418, section 5.2.2), the layer of UMAC that touches every byte. */
#ifndef MOTE_NH_H
#define MOTE_NH_H

#include "mote_bytes.h"

#define MOTE_NH_BLOCK 32

/*
 * Adds `count` blocks of `data` to each of `iterations` sums. Iteration i reads the key from word 4i on, so
 * the key has 8 * count + 4 * (iterations - 1) words.
 */
void mote_nh(uint64_t *sums, size_t iterations, const uint32_t *key, const uint8_t *data, size_t count);

#endif
