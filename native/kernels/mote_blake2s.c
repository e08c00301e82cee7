#include "mote_blake2s.h"

/* Section 2.1. */
typedef uint32_t word;
#define WORDS w32
enum { ROUNDS = 10, R1 = 16, R2 = 12, R3 = 8, R4 = 7 };

/* Section 2.6. */
static const word IV[8] = {
    0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
};

#include "mote_blake2_compress.h"

const mote_blake2_function mote_blake2s = {.compress = compress, .iv = IV, .width = sizeof IV};
