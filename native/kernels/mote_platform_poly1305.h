/* Poly1305 by a desktop processor's wide multipliers. A firmware has only the refusal. */
#ifndef MOTE_PLATFORM_POLY1305_H
#define MOTE_PLATFORM_POLY1305_H

#include "mote_poly1305.h"

/* Not on ARM, where the Cortex-A53's 64-bit multiplier is not known to take constant time. */
#if defined(__GNUC__) && defined(__x86_64__)
/* Takes `count` full blocks into the accumulator. False if that is left to the portable code. */
bool mote_platform_poly1305(mote_poly1305 *, const uint8_t *data, size_t count);
#else
#define mote_platform_poly1305(state, data, count) false
#endif

#endif
