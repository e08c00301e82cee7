/* ChaCha20 (RFC 8439, section 2.4). It keeps no state: a stream is a key, a nonce and a position. */
#ifndef MOTE_CHACHA20_H
#define MOTE_CHACHA20_H

#include "mote_bytes.h"

#define MOTE_CHACHA20_KEY 32
#define MOTE_CHACHA20_NONCE 12
#define MOTE_HCHACHA20_NONCE 16

/* Bytes of keystream under one nonce: 2^32 blocks of 64. */
#define MOTE_CHACHA20_STREAM (UINT64_C(1) << 38)

/* XORs `length` bytes of keystream, from byte `position` on, into `out`, which may be `in`. */
void mote_chacha20(const uint8_t key[MOTE_CHACHA20_KEY], const uint8_t nonce[MOTE_CHACHA20_NONCE],
                   uint64_t position, const uint8_t *in, uint8_t *out, size_t length);

/* HChaCha20 (draft-irtf-cfrg-xchacha, section 2.2). */
void mote_hchacha20(const uint8_t key[MOTE_CHACHA20_KEY], const uint8_t nonce[MOTE_HCHACHA20_NONCE],
                    uint8_t subkey[MOTE_CHACHA20_KEY]);

#endif
