/*
 * The block that a mode carries from step to step: an IV, which is only read, or a stream's, which advances.
 */
#ifndef MOTE_IV_ARG_H
#define MOTE_IV_ARG_H

#include "../kernels/mote_cipher.h"
#include "mote_call.h"

/* A kernel works on `x`, which is aligned, and safe from an `out` that overlaps the IV. */
typedef struct {
    mote_word x[MOTE_MAX_BLOCK / 4];
    size_t length;
    uint8_t *stream;
} mote_iv;

/* The last argument to be read, because no exception may leave a copy of it on the stack. */
void mote_arg_iv(mote_call *, int index, size_t length, bool is_stream, mote_iv *);

/* Gives `x` back to a stream, and wipes it. */
void mote_release_iv(mote_iv *);

#endif
