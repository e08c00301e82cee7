/* CRC-32 as in zlib. It finds damage, not forgery. */
#ifndef MOTE_CRC_H
#define MOTE_CRC_H

#include "mote_bytes.h"

/* Goes on from `crc`, which is 0 at the start. */
uint32_t mote_crc32(uint32_t crc, const uint8_t *data, size_t length);

#endif
