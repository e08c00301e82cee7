/* UHASH by a desktop processor's vectors. A firmware has only the refusals. */
#ifndef MOTE_PLATFORM_UHASH_H
#define MOTE_PLATFORM_UHASH_H

#include "mote_uhash.h"

#if defined(__GNUC__) && defined(__x86_64__)
/* As mote_nh. False if that is left to the portable code. */
bool mote_platform_nh(uint64_t *sums, size_t iterations, const uint32_t *key, const uint8_t *data,
                      size_t count);

/*
 * To follow the closing of a chunk. Hashes and closes further chunks, as long as more input follows them and
 * the 64-bit polynomial takes them. Returns how many bytes those were, which may be none.
 */
size_t mote_platform_uhash(mote_uhash *, const mote_uhash_key *, const uint8_t *data, size_t length);
#else
#define mote_platform_nh(sums, iterations, key, data, count) false
#define mote_platform_uhash(state, key, data, length) 0
#endif

#endif
