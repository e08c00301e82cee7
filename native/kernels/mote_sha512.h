/* SHA-512 and SHA-384 (FIPS 180-4, sections 6.4 and 6.5). */
#ifndef MOTE_SHA512_H
#define MOTE_SHA512_H

#include "mote_hash.h"

extern const mote_hash_function mote_sha512, mote_sha384;

#endif
