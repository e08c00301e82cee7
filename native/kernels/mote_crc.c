#include "mote_crc.h"

/*
 * Records hold keys, so there is no table. This is a table's entry for a nibble: the XOR of those of its
 * bits.
 */
MOTE_INLINE uint32_t step(uint32_t crc)
{
    return crc >> 4 ^ (0x1db71064 & mote_mask(crc & 1)) ^ (0x3b6e20c8 & mote_mask(crc >> 1 & 1)) ^
           (0x76dc4190 & mote_mask(crc >> 2 & 1)) ^ (0xedb88320 & mote_mask(crc >> 3 & 1));
}

uint32_t mote_crc32(uint32_t crc, const uint8_t *data, size_t length)
{
    crc = ~crc;
    while (length--)
        crc = step(step(crc ^ *data++));
    return ~crc;
}
