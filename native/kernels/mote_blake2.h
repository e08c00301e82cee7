/*
 * What BLAKE2b and BLAKE2s share: blocks, the counter and the final flags (RFC 7693, section 3.3). Each is
 * known here only by its description, so a firmware links just the one that it names.
 */
#ifndef MOTE_BLAKE2_H
#define MOTE_BLAKE2_H

#include "mote_bytes.h"

#define MOTE_BLAKE2_MAX_DIGEST 64

/* h. Its words are little-endian, so `bytes` is also the digest. */
typedef union {
    uint32_t w32[MOTE_BLAKE2_MAX_DIGEST / 4];
    uint64_t w64[MOTE_BLAKE2_MAX_DIGEST / 8];
    uint8_t bytes[MOTE_BLAKE2_MAX_DIGEST];
} mote_blake2_value;

/* The two final flags. The second is not in the RFC: see the BLAKE2 paper's tree hashing. */
enum { MOTE_BLAKE2_LAST_BLOCK = 1, MOTE_BLAKE2_LAST_NODE = 2 };

typedef struct {
    /* F, for a block at any alignment. `t` counts the bytes up to the block's end. */
    void (*compress)(mote_blake2_value *, const uint8_t *block, uint64_t t, unsigned flags);
    const void *iv;
    /* Bytes in h, the IV and the parameter block. A message block has twice as many. */
    size_t width;
} mote_blake2_function;

/* A full block is compressed only when more input follows, because the last one needs its flags. */
typedef struct {
    mote_blake2_value h;
    /* While the key block is pending, what h will be after it: a message then costs one compression less. */
    mote_blake2_value after_key;
    /* Bytes so far, of which the last `used` are pending. */
    uint64_t t;
    size_t used;
    const mote_blake2_function *function;
    bool is_key_pending;
    uint8_t final_flags;
    uint8_t pending[2 * MOTE_BLAKE2_MAX_DIGEST];
} mote_blake2;

/* Section 2.7. */
extern const uint8_t mote_blake2_sigma[10][16];

/* `parameters` has `width` bytes, and `key` at most as many. */
void mote_blake2_start(mote_blake2 *, const mote_blake2_function *, const uint8_t *parameters, mote_span key,
                       bool is_last_node);
void mote_blake2_absorb(mote_blake2 *, const uint8_t *data, size_t length);
/* Leaves the digest in `h`. */
void mote_blake2_finish(mote_blake2 *);

#endif
