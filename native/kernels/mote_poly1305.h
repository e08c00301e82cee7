/* Poly1305 (RFC 8439, section 2.5), in five limbs of 26 bits. */
#ifndef MOTE_POLY1305_H
#define MOTE_POLY1305_H

#include "mote_bytes.h"

#define MOTE_POLY1305_KEY 32
#define MOTE_POLY1305_TAG 16

typedef struct {
    uint32_t r[5];
    /* The accumulator, only partly reduced: each limb is below 2^27 between blocks. */
    uint32_t h[5];
    uint32_t s[4];
    /* The start of a block whose rest has not come yet. */
    mote_word pending[4];
    size_t used;
} mote_poly1305;

/* `key` is r, which is clamped here, then s. */
void mote_poly1305_start(mote_poly1305 *, const uint8_t key[MOTE_POLY1305_KEY]);
void mote_poly1305_absorb(mote_poly1305 *, const uint8_t *data, size_t length);
void mote_poly1305_finish(mote_poly1305 *, uint8_t tag[MOTE_POLY1305_TAG]);

#endif
