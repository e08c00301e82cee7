/* XTS (IEEE 1619-2007, section 5), for a cipher with blocks of 16 bytes. */
#ifndef MOTE_XTS_H
#define MOTE_XTS_H

#include "mote_cipher.h"

#define MOTE_XTS_BLOCK 16

/*
 * `t` is the first block's T, and after whole blocks it is the next one's. A partial block at the end must
 * follow a whole one, from whose ciphertext it steals. `out` may be `in`.
 */
void mote_xts(mote_session *, mote_word *t, const uint8_t *in, uint8_t *out, size_t length);

#endif
