/* What the first operations of BLAKE2b and BLAKE2s share. */
#ifndef MOTE_BLAKE2_ARG_H
#define MOTE_BLAKE2_ARG_H

#include "../kernels/mote_blake2.h"
#include "mote_call.h"

/* The body of StartBlake2, in src/native/blake2.d.ts. */
void mote_start_blake2_op(mote_call *, const mote_blake2_function *);

#endif
