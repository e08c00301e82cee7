/*
 * The data of a mode that works on whole blocks, whose stream must hold bytes back from one part to the next.
 */
#ifndef MOTE_BLOCKS_ARG_H
#define MOTE_BLOCKS_ARG_H

#include "mote_call.h"

/*
 * Two arguments, the data and an optional `out`, and for a stream three more: a Secret, how many bytes of it
 * come before the data, and how many from the end of the two together it is to hold afterwards.
 */
typedef struct {
    int index;
    bool is_stream;
    size_t before, data_length, after;
    /* What the kernel is to take: before + data_length - after. */
    size_t length;
    const uint8_t *data;
    uint8_t *held, *out;
} mote_blocks_arg;

/* Reads the lengths, so that the operation can check them and work out the result's. */
void mote_measure_blocks(mote_call *, int index, mote_blocks_arg *);

/* Throws unless the kernel is to take a whole number of blocks. */
void mote_require_whole_blocks(mote_call *, const mote_blocks_arg *, size_t block_size);

/* Makes the result and finds the buffers. Only a message in one piece may change its length. */
void mote_take_blocks(mote_call *, mote_blocks_arg *, size_t result_length);

/* Returns the kernel's input, which is `out` or clear of it. This writes, so it follows the last argument. */
const uint8_t *mote_gather_blocks(const mote_blocks_arg *);

#endif
