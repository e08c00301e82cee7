/* BLAKE2s (RFC 7693). */
#ifndef MOTE_BLAKE2S_H
#define MOTE_BLAKE2S_H

#include "mote_blake2.h"

extern const mote_blake2_function mote_blake2s;

#endif
