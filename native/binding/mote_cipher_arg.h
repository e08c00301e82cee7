/* A cipher as an argument: a Secret that holds an AES key, or a user's own cipher (src/cipher/handle.ts). */
#ifndef MOTE_CIPHER_ARG_H
#define MOTE_CIPHER_ARG_H

#include "../kernels/mote_cipher.h"
#include "mote_call.h"

/* What a Secret of kind MOTE_CIPHER holds. */
typedef struct {
    const mote_backend *backend;
    uint8_t key_length;
    /* An Aes object owns it, so the constructions that borrow it must not close it. */
    bool is_shared;
    mote_word schedule[];
} mote_aes_key;

/* Reads argument 0 into a session that has yet to begin. */
void mote_arg_cipher(mote_call *, mote_session *, bool decrypt);

#endif
