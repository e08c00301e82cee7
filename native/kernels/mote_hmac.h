/* The loops of HMAC (RFC 2104) and of PBKDF2 (RFC 8018, section 5.2), over two keyed states. */
#ifndef MOTE_HMAC_H
#define MOTE_HMAC_H

#include "mote_hash.h"

/* Finishes `hash`, and writes the digest of that digest under `outer`. `hash` must have its full size. */
void mote_hmac_finish(mote_hash *hash, const mote_hash *outer, uint8_t tag[MOTE_MAX_DIGEST]);

/*
 * `sum` is U_1, as long as the outer digest. It becomes U_1 ^ … ^ U_count, where each U is the last one's
 * HMAC.
 */
void mote_hmac_iterate(const mote_hash *inner, const mote_hash *outer, uint8_t *sum, size_t count);

#endif
