/* The output feedback mode (SP 800-38A, section 6.4). */
#ifndef MOTE_OFB_H
#define MOTE_OFB_H

#include "mote_cipher.h"

/*
 * `x` holds the IV or the latest output block, and `used` is how far into a block the data starts. `out` may
 * be `in`.
 */
void mote_ofb(mote_session *, mote_word *x, size_t used, const uint8_t *in, uint8_t *out, size_t length);

#endif
