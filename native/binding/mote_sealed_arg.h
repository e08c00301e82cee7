/* The arguments of an operation that authenticates an AEAD's header and ciphertext. */
#ifndef MOTE_SEALED_ARG_H
#define MOTE_SEALED_ARG_H

#include "mote_mac_arg.h"

/* Bytes, or undefined for none. */
MOTE_INLINE mote_span mote_arg_optional(mote_call *call, int index, const char *name)
{
    return mote_arg_is_absent(call, index) ? (mote_span){(const uint8_t *)"", 0}
                                           : mote_arg_bytes(call, index, name);
}

/*
 * Five arguments: an optional ciphertext, how many of its last bytes to leave out, a tag length of at most
 * `most`, SIGN or VERIFY, and a buffer that ends with the tag. Returns the ciphertext.
 */
mote_span mote_arg_sealed(mote_call *, int index, size_t most, mote_tag *);

#endif
