/* What the software AES back ends share: the key expansion of FIPS 197, section 5.2. */
#ifndef MOTE_AES_H
#define MOTE_AES_H

#include "mote_cipher.h"

#define MOTE_AES_SCHEDULE_WORDS 60

extern const mote_backend mote_aes_portable;

MOTE_INLINE size_t mote_aes_rounds(size_t key_length)
{
    return key_length / 4 + 6;
}

/* Words are little-endian, so RotWord is a right rotation. */
MOTE_INLINE void mote_aes_expand(mote_word *w, const uint8_t *key, size_t key_length,
                                 uint32_t (*sub_word)(uint32_t))
{
    size_t nk = key_length / 4, total = 4 * (mote_aes_rounds(key_length) + 1);
    uint32_t rcon = 1;
    memcpy(w, key, key_length);
    for (size_t i = nk, column = 0; i < total; i++) {
        uint32_t temp = w[i - 1];
        if (column == 0) {
            temp = sub_word(mote_rotate_right(temp, 8)) ^ rcon;
            rcon = rcon << 1 ^ (rcon >> 7) * 0x11b;
        } else if (nk > 6 && column == 4) {
            temp = sub_word(temp);
        }
        w[i] = w[i - nk] ^ temp;
        column = column + 1 == nk ? 0 : column + 1;
    }
}

#endif
