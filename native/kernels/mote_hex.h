/* Hexadecimal without tables or branches on the digits, because keys pass through it. */
#ifndef MOTE_HEX_H
#define MOTE_HEX_H

#include "mote_bytes.h"

/* Writes 2 * length lower-case digits. */
void mote_hex_encode(char *text, const uint8_t *bytes, size_t length);

/* Reads 2 * length digits of either case. False if any is not a digit. */
bool mote_hex_decode(uint8_t *bytes, const char *text, size_t length);

#endif
