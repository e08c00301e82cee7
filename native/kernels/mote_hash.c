#include "mote_hash.h"

static size_t pending_length(const mote_hash *hash)
{
    return (size_t)hash->length & (hash->function->block_size - 1u);
}

void mote_hash_reorder(const mote_hash_function *function, uint8_t *to, const uint8_t *from, size_t length)
{
    size_t order = function->byte_order;
    for (size_t i = 0; i < length; i++)
        to[i] = from[i ^ order];
}

void mote_hash_start(mote_hash *hash, const mote_hash_function *function)
{
    memcpy(&hash->value, function->initial, function->value_length);
    hash->length = 0;
    hash->function = function;
}

void mote_hash_absorb(mote_hash *hash, const uint8_t *data, size_t length)
{
    const mote_hash_function *function = hash->function;
    size_t n = function->block_size, used = pending_length(hash);
    hash->length += length;
    if (used && length >= n - used) {
        memcpy(hash->pending + used, data, n - used);
        function->compress(&hash->value, hash->pending, 1);
        data += n - used;
        length -= n - used;
        used = 0;
    }
    size_t rest = length & (n - 1);
    if (length >= n)
        function->compress(&hash->value, data, length / n);
    memcpy(hash->pending + used, data + (length - rest), rest);
}

void mote_hash_pad_with(mote_hash *hash, const uint8_t ending[8])
{
    const mote_hash_function *function = hash->function;
    size_t n = function->block_size, used = pending_length(hash);
    hash->pending[used++] = 0x80;
    /* The length takes an eighth of a block. SHA-512's upper 8 bytes are zero for any message under 2^61. */
    if (used > n - n / 8) {
        memset(hash->pending + used, 0, n - used);
        function->compress(&hash->value, hash->pending, 1);
        used = 0;
    }
    memset(hash->pending + used, 0, n - 8 - used);
    memcpy(hash->pending + n - 8, ending, 8);
    function->compress(&hash->value, hash->pending, 1);
}

void mote_hash_pad(mote_hash *hash)
{
    uint64_t bits = hash->length << 3;
    uint8_t ending[8];
    if (hash->function->byte_order == MOTE_LITTLE_ENDIAN) {
        memcpy(ending, &bits, 8);
    } else {
        mote_store_be(ending, (uint32_t)(bits >> 32));
        mote_store_be(ending + 4, (uint32_t)bits);
    }
    mote_hash_pad_with(hash, ending);
}

void mote_hash_finish(mote_hash *hash, uint8_t *digest)
{
    mote_hash_pad(hash);
    mote_hash_reorder(hash->function, digest, hash->value.bytes, hash->function->digest_length);
}
