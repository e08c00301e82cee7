#include "mote_md5mac.h"

/* K1 follows the state in the chaining value, so it is copied and wiped with it. */
static void compress(mote_hash_value *value, const uint8_t *blocks, size_t count)
{
    mote_md5_compress(value->w32, value->w32 + 4, blocks, count);
}

static const mote_hash_function keyed_md5 = {
    .compress = compress,
    .block_size = 64,
    .value_length = 32,
    .digest_length = 16,
    .byte_order = MOTE_LITTLE_ENDIAN,
};

void mote_md5mac_start(mote_hash *hash, const uint8_t K0[16], const uint8_t K1[16])
{
    memcpy(hash->value.bytes, K0, 16);
    memcpy(hash->value.bytes + 16, K1, 16);
    hash->length = 0;
    hash->function = &keyed_md5;
}
