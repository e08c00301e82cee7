#include "mote_blake2b.h"

/* Section 2.1. */
typedef uint64_t word;
#define WORDS w64
enum { ROUNDS = 12, R1 = 32, R2 = 24, R3 = 16, R4 = 63 };

/* Section 2.6. */
static const word IV[8] = {
    0x6a09e667f3bcc908, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b, 0xa54ff53a5f1d36f1,
    0x510e527fade682d1, 0x9b05688c2b3e6c1f, 0x1f83d9abfb41bd6b, 0x5be0cd19137e2179,
};

#include "mote_blake2_compress.h"

const mote_blake2_function mote_blake2b = {.compress = compress, .iv = IV, .width = sizeof IV};
