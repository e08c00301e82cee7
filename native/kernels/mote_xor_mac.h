/*
 * The sum of a counter-based XOR MAC (Bellare, Guerin and Rogaway, 1995), in Crypto++'s encoding. F(i, block)
 * is a hash's compression function, with the key and then i, big-endian, in place of the chaining value.
 */
#ifndef MOTE_XOR_MAC_H
#define MOTE_XOR_MAC_H

#include "mote_hash.h"

#define MOTE_XOR_MAC_MAX_SUM 32

/* With its padding, this is 2^31 - 1 blocks. One more would have index 0, which is the counter's. */
#define MOTE_XOR_MAC_MAX_LENGTH (64 * (uint64_t)INT32_MAX - 9)

typedef struct {
    /* Cuts the message into blocks. Its chaining value is the sum so far. */
    mote_hash blocks;
    const mote_hash_function *function;
    uint32_t index;
    uint8_t key[MOTE_XOR_MAC_MAX_SUM - 4];
} mote_xor_mac;

/* `function` has 64-byte blocks and a value of at most 32 bytes, and `key` has 4 bytes fewer than that. */
void mote_xor_mac_start(mote_xor_mac *, const mote_hash_function *, const uint8_t *key);

/* The message goes into `blocks` by mote_hash_absorb. This then writes `value_length` bytes. */
void mote_xor_mac_finish(mote_xor_mac *, uint32_t counter, uint8_t *sum);

#endif
