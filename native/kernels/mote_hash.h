/*
 * What MD5, SHA-1 and SHA-2 share: blocks, padding and the digest (FIPS 180-4, section 5; RFC 1321, section
 * 3). Each is known here only by its description, so a firmware links just the ones that it names.
 */
#ifndef MOTE_HASH_H
#define MOTE_HASH_H

#include "mote_bytes.h"

#define MOTE_MAX_DIGEST 64
#define MOTE_MAX_HASH_BLOCK 128

/* The chaining value, H in FIPS 180-4. */
typedef union {
    uint32_t w32[MOTE_MAX_DIGEST / 4];
    uint64_t w64[MOTE_MAX_DIGEST / 8];
    uint8_t bytes[MOTE_MAX_DIGEST];
} mote_hash_value;

/* How words are written as bytes. Byte i of the encoding is byte (i XOR this) in little-endian memory. */
enum { MOTE_LITTLE_ENDIAN = 0, MOTE_BIG_ENDIAN_32 = 3, MOTE_BIG_ENDIAN_64 = 7 };

typedef struct {
    /* Takes in `count` whole blocks, at least one, at any alignment. */
    void (*compress)(mote_hash_value *, const uint8_t *blocks, size_t count);
    /* `value_length` bytes of words. */
    const void *initial;
    uint8_t block_size, value_length, digest_length, byte_order;
} mote_hash_function;

typedef struct {
    mote_hash_value value;
    /* Bytes so far. The last (length mod block_size) of them wait in `pending`. */
    uint64_t length;
    const mote_hash_function *function;
    uint8_t pending[MOTE_MAX_HASH_BLOCK];
} mote_hash;

/* How much of a mote_hash this function uses. A stored one has no more, so copy it with mote_hash_copy. */
MOTE_INLINE size_t mote_hash_size(const mote_hash_function *function)
{
    return offsetof(mote_hash, pending) + function->block_size;
}

MOTE_INLINE void mote_hash_copy(mote_hash *to, const mote_hash *from)
{
    memcpy(to, from, mote_hash_size(from->function));
}

MOTE_INLINE void mote_hash_wipe(mote_hash *hash)
{
    mote_wipe(hash, mote_hash_size(hash->function));
}

/* Converts between a chaining value's `bytes` and their encoding, in either direction. No overlap. */
void mote_hash_reorder(const mote_hash_function *, uint8_t *to, const uint8_t *from, size_t length);

void mote_hash_start(mote_hash *, const mote_hash_function *);
void mote_hash_absorb(mote_hash *, const uint8_t *data, size_t length);
/* Takes in the byte 80, zeros, and `ending` as the last 8 bytes of a block. Only `value` is of use then. */
void mote_hash_pad_with(mote_hash *, const uint8_t ending[8]);
/* The same, ending with the length in bits. */
void mote_hash_pad(mote_hash *);
/* Pads, and writes `digest_length` bytes. */
void mote_hash_finish(mote_hash *, uint8_t *digest);

#endif
