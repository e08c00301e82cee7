/* MD5 (RFC 1321). */
#ifndef MOTE_MD5_H
#define MOTE_MD5_H

#include "mote_hash.h"

extern const mote_hash_function mote_md5;

/* Section 3.4, with `added[r]` added to each constant of round r. MD5 adds zeros, and MD5MAC a key. */
void mote_md5_compress(uint32_t state[4], const uint32_t added[4], const uint8_t *blocks, size_t count);

#endif
