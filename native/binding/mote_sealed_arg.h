/* The arguments of an operation that authenticates an AEAD's header and ciphertext. */
#ifndef MOTE_SEALED_ARG_H
#define MOTE_SEALED_ARG_H

#include "mote_mac_arg.h"

/*
 * Five arguments: an optional ciphertext, how many of its last bytes to leave out, a tag length of at most
 * `most`, SIGN or VERIFY, and a buffer that ends with the tag. Returns the ciphertext.
 */
mote_span mote_arg_sealed(mote_call *, int index, size_t most, mote_tag *);

#endif
