/* What the operations of the hashes, and of the MACs over them, share. */
#ifndef MOTE_HASH_ARG_H
#define MOTE_HASH_ARG_H

#include "../kernels/mote_hash.h"
#include "mote_mac_arg.h"

/* The bodies of a hash's own two operations: see src/native/hash.d.ts. */
void mote_digest_op(mote_call *, const mote_hash_function *);
void mote_start_hash_op(mote_call *, const mote_hash_function *);

void mote_absorb_message(mote_hash *, const mote_message *);

#endif
