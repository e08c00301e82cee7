/* SHA-256 and SHA-224 (FIPS 180-4, sections 6.2 and 6.3). */
#ifndef MOTE_SHA256_H
#define MOTE_SHA256_H

#include "mote_hash.h"

extern const mote_hash_function mote_sha256, mote_sha224;

#endif
