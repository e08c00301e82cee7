/* The arguments of an operation that turns input into as many bytes of output. */
#ifndef MOTE_TRANSFORM_ARG_H
#define MOTE_TRANSFORM_ARG_H

#include "mote_call.h"

typedef struct {
    const uint8_t *in;
    /* Either `in` itself or clear of it. */
    uint8_t *out;
    size_t length;
} mote_transform;

/*
 * Four arguments: the input, how many of its last bytes to leave out (a tag received), an optional `out`, and
 * how many bytes of room to add to the result (for a tag to come).
 */
mote_transform mote_arg_transform(mote_call *, int index, const char *name);

#endif
