/* Poly1305 four blocks at a time, for a processor with AVX2. */
#ifndef MOTE_POLY1305_AVX2_H
#define MOTE_POLY1305_AVX2_H

#include "../kernels/mote_poly1305.h"

#define MOTE_POLY1305_LANES 4

/* Takes `groups` times four full blocks into the accumulator. There must be at least one group. */
void mote_poly1305_avx2(mote_poly1305 *, const uint8_t *data, size_t groups);

#endif
