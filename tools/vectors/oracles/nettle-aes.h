/* Nettle's AES, for a key of any of the three lengths. */
#ifndef NETTLE_AES_ORACLE_H
#define NETTLE_AES_ORACLE_H

#include "oracle.h"
#include <nettle/aes.h>
#include <nettle/nettle-meta.h>

/* Keys `cipher`, whose type is the largest of the three, and returns the function that encrypts with it. */
static inline nettle_cipher_func *set_aes_key(struct aes256_ctx *cipher, const uint8_t *key, size_t length)
{
    const struct nettle_cipher *aes = length == 16   ? &nettle_aes128
                                      : length == 24 ? &nettle_aes192
                                                     : &nettle_aes256;
    require(length == aes->key_size, "an AES key of 16, 24 or 32 bytes");
    aes->set_encrypt_key(cipher, key);
    return aes->encrypt;
}

#endif
