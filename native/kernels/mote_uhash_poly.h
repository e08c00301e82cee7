/* POLY (RFC 4418, section 5.3.2) modulo 2^64 - 59 or 2^128 - 159. */
#ifndef MOTE_UHASH_POLY_H
#define MOTE_UHASH_POLY_H

#include "mote_bytes.h"

/*
 * Takes one word `m` into `y`. All three have `size` (2 or 4) limbs, least significant first; `y` stays below
 * p.
 */
void mote_uhash_poly(uint32_t *y, const uint32_t *k, const uint32_t *m, size_t size);

#endif
