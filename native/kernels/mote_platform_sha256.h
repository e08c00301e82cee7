/* SHA-256 by a desktop processor's own instructions. A firmware has only the refusal. */
#ifndef MOTE_PLATFORM_SHA256_H
#define MOTE_PLATFORM_SHA256_H

#include "mote_bytes.h"

#if defined(__GNUC__) && defined(__x86_64__)
/* Takes `count` blocks into H, with the round constants K. False if that is left to the portable code. */
bool mote_platform_sha256(uint32_t H[8], const uint32_t K[64], const uint8_t *blocks, size_t count);
#else
#define mote_platform_sha256(H, K, blocks, count) false
#endif

#endif
