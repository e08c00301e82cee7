/*
 * The cipher feedback mode (SP 800-38A, section 6.3), with segments of `s` bytes.
 *
 * Between segments, `x` is the next input block. When a segment starts, `x` is shifted and takes that
 * segment's keystream at its end, where ciphertext then replaces it byte by byte. So one block is all the
 * state.
 */
#ifndef MOTE_CFB_H
#define MOTE_CFB_H

#include "mote_cipher.h"

/* `used` bytes of the present segment came before, fewer than `s`. `out` may be `in`. */
void mote_cfb(mote_session *, mote_word *x, size_t s, size_t used, bool decrypt, const uint8_t *in,
              uint8_t *out, size_t length);

#endif
