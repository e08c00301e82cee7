#include "mote_hex.h"

/* All ones if low <= x <= high. */
static uint32_t within(uint32_t x, uint32_t low, uint32_t high)
{
    return ~mote_mask(((x - low) | (high - x)) >> 31);
}

static char digit(uint32_t nibble)
{
    return (char)('0' + nibble + (within(nibble, 10, 15) & ('a' - '0' - 10)));
}

/* The digit's value, with bit 8 set if it is none. */
static uint32_t nibble(uint8_t c)
{
    uint32_t lower = c | 0x20u, is_decimal = within(c, '0', '9'), is_letter = within(lower, 'a', 'f');
    return (is_decimal & (c - '0')) | (is_letter & (lower - 'a' + 10)) | (~(is_decimal | is_letter) & 0x100);
}

void mote_hex_encode(char *text, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        *text++ = digit(bytes[i] >> 4);
        *text++ = digit(bytes[i] & 15);
    }
}

bool mote_hex_decode(uint8_t *bytes, const char *text, size_t length)
{
    uint32_t seen = 0;
    for (size_t i = 0; i < length; i++, text += 2) {
        uint32_t high = nibble((uint8_t)text[0]), low = nibble((uint8_t)text[1]);
        bytes[i] = (uint8_t)(high << 4 | low);
        seen |= high | low;
    }
    return !(seen >> 8);
}
