/* OCB's passes over the header and the data (RFC 7253, section 4), for a cipher with 16-byte blocks. */
#ifndef MOTE_OCB_H
#define MOTE_OCB_H

#include "mote_cipher.h"

#define MOTE_OCB_BLOCK 16

/* L_i is kept for i below this. A later one is needed once in 64 blocks, and is doubled from the last. */
#define MOTE_OCB_KEPT 6

typedef struct {
    mote_word words[MOTE_OCB_BLOCK / 4];
} mote_ocb_block;

typedef struct {
    mote_ocb_block l_star, l_dollar, l[MOTE_OCB_KEPT];
} mote_ocb_key;

typedef struct {
    /* `sum` is Sum for the header, and Checksum for the data. */
    mote_ocb_block offset, sum;
    uint64_t blocks;
} mote_ocb_pass;

typedef struct {
    mote_ocb_pass header, data;
    /* The start of a block whose rest has not come yet: of the header until that ends, then of the data. */
    uint8_t pending[MOTE_OCB_BLOCK];
    size_t used;
} mote_ocb_message;

typedef struct {
    mote_ocb_key key;
    mote_ocb_message message;
} mote_ocb;

void mote_ocb_set_key(mote_ocb_key *, const uint8_t l_star[MOTE_OCB_BLOCK]);

/* Starts a message, under a nonce of fewer than 16 bytes. */
void mote_ocb_start(mote_session *, mote_ocb *, mote_span nonce, size_t tag_length);

/* HASH(K, A), in parts. */
void mote_ocb_hash(mote_session *, mote_ocb *, mote_span part);
void mote_ocb_end_hash(mote_session *, mote_ocb *);

/* Encrypts or decrypts whole blocks, as the session does. `out` may be `in`. */
void mote_ocb_blocks(mote_session *, mote_ocb *, const uint8_t *in, uint8_t *out, size_t count);

/* The same for the pending bytes and `part`, whose last partial block stays pending. `out` may overlap it. */
void mote_ocb_update(mote_session *, mote_ocb *, mote_span part, uint8_t *out);

/*
 * Encrypts or decrypts the `last` bytes, fewer than 16, writes the full tag, and wipes the message. The
 * session encrypts in either case.
 */
void mote_ocb_finish(mote_session *, mote_ocb *, bool decrypt, mote_span last, uint8_t *out,
                     uint8_t tag[MOTE_OCB_BLOCK]);

#endif
