#include "mote_padding.h"

#define ISO7816_MARKER 0x80

void mote_xor_padding(uint8_t *block, size_t used, size_t block_size, mote_padding padding)
{
    if (padding == MOTE_ISO7816)
        block[used] ^= ISO7816_MARKER;
    if (padding == MOTE_PKCS7)
        for (size_t i = used; i < block_size; i++)
            block[i] ^= (uint8_t)(block_size - used);
}

/* All ones if a < b, for values below 2^31. */
MOTE_INLINE uint32_t mask_if_less(uint32_t a, uint32_t b)
{
    return mote_mask((a - b) >> 31);
}

/* RFC 5652, section 6.3: p bytes of value p, from 1 to a whole block. */
static uint32_t pkcs7_length(const uint8_t *block, uint32_t n)
{
    uint32_t p = block[n - 1], wrong = 0;
    for (uint32_t i = 0; i < n; i++)
        wrong |= (block[n - 1 - i] ^ p) & mask_if_less(i, p);
    return p & mask_if_less(p, n + 1) & mask_if_less(wrong, 1);
}

/* ISO/IEC 7816-4: the last byte that is not zero is the marker. */
static uint32_t iso7816_length(const uint8_t *block, uint32_t n)
{
    uint32_t length = 0;
    for (uint32_t i = 0; i < n; i++) {
        length &= mask_if_less(block[i], 1);
        length |= (n - i) & mask_if_less(block[i] ^ ISO7816_MARKER, 1);
    }
    return length;
}

size_t mote_padding_length(const uint8_t *block, size_t block_size, mote_padding padding)
{
    uint32_t n = (uint32_t)block_size;
    return padding == MOTE_PKCS7 ? pkcs7_length(block, n) : iso7816_length(block, n);
}
