#include "mote_xor_mac.h"

/* XORs F(index, block) into the sum. */
static void add(mote_xor_mac *mac, uint32_t index, const uint8_t *block)
{
    size_t length = mac->function->value_length;
    uint8_t encoded[MOTE_XOR_MAC_MAX_SUM];
    mote_hash_value value;
    memcpy(encoded, mac->key, length - 4);
    mote_store_be(encoded + length - 4, index);
    mote_hash_reorder(mac->function, value.bytes, encoded, length);
    mac->function->compress(&value, block, 1);
    mote_xor(mac->blocks.value.bytes, mac->blocks.value.bytes, value.bytes, length);
    mote_wipe(encoded, length);
    mote_wipe(&value, length);
}

/* `sum` is the first member of a mote_xor_mac. */
static void add_blocks(mote_hash_value *sum, const uint8_t *blocks, size_t count)
{
    mote_xor_mac *mac = (mote_xor_mac *)sum;
    for (; count; count--, blocks += 64)
        add(mac, ++mac->index, blocks);
}

void mote_xor_mac_start(mote_xor_mac *mac, const mote_hash_function *function, const uint8_t *key)
{
    static const mote_hash_function summing = {.compress = add_blocks, .block_size = 64};
    *mac = (mote_xor_mac){.blocks.function = &summing, .function = function, .index = 0x80000000};
    memcpy(mac->key, key, function->value_length - 4u);
}

void mote_xor_mac_finish(mote_xor_mac *mac, uint32_t counter, uint8_t *sum)
{
    /* The length in bits: its high word first, and each word in the byte order that the hash does not use. */
    uint64_t bits = mac->blocks.length << 3;
    uint8_t big_endian[8], ending[8];
    mote_store_be(big_endian, (uint32_t)(bits >> 32));
    mote_store_be(big_endian + 4, (uint32_t)bits);
    mote_hash_reorder(mac->function, ending, big_endian, 8);
    mote_hash_pad_with(&mac->blocks, ending);

    uint8_t block[64] = {0};
    mote_store_be(block + 60, counter);
    add(mac, 0, block);
    mote_hash_reorder(mac->function, sum, mac->blocks.value.bytes, mac->function->value_length);
}
