/* The electronic codebook mode (SP 800-38A, section 6.1). */
#ifndef MOTE_ECB_H
#define MOTE_ECB_H

#include "mote_cipher.h"

/* `length` is a whole number of blocks, and `out` may be `in`. */
void mote_ecb(mote_session *, const uint8_t *in, uint8_t *out, size_t length);

#endif
