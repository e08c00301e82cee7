/* SHA-1 (FIPS 180-4, section 6.1). */
#ifndef MOTE_SHA1_H
#define MOTE_SHA1_H

#include "mote_hash.h"

extern const mote_hash_function mote_sha1;

#endif
