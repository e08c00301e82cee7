/*
 * The cipher block chaining mode (SP 800-38A, section 6.2). `x` holds the IV, and is left holding the last
 * block of ciphertext. `out` may be `in`.
 */
#ifndef MOTE_CBC_H
#define MOTE_CBC_H

#include "mote_cipher.h"
#include "mote_padding.h"

/* `length` is that of `in`. Without padding it is a whole number of blocks; with it, `out` takes one more. */
void mote_cbc_encrypt(mote_session *, mote_word *x, const uint8_t *in, uint8_t *out, size_t length,
                      mote_padding);

/* `length` is that of `out`. If it ends within a block, `in` still holds all of that block. */
void mote_cbc_decrypt(mote_session *, mote_word *x, const uint8_t *in, uint8_t *out, size_t length);

#endif
