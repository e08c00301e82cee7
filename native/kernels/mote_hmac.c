#include "mote_hmac.h"

void mote_hmac_finish(mote_hash *hash, const mote_hash *outer, uint8_t tag[MOTE_MAX_DIGEST])
{
    size_t length = hash->function->digest_length;
    mote_hash_finish(hash, tag);
    mote_hash_copy(hash, outer);
    mote_hash_absorb(hash, tag, length);
    mote_hash_finish(hash, tag);
}

void mote_hmac_iterate(const mote_hash *inner, const mote_hash *outer, uint8_t *sum, size_t count)
{
    size_t length = outer->function->digest_length;
    mote_hash hash;
    mote_word words[MOTE_MAX_DIGEST / 4];
    uint8_t *U = memcpy(words, sum, length);
    for (; count > 1; count--) {
        mote_hash_copy(&hash, inner);
        mote_hash_absorb(&hash, U, length);
        mote_hmac_finish(&hash, outer, U);
        mote_xor(sum, sum, U, length);
    }
    mote_wipe(&hash, sizeof hash);
    mote_wipe(words, sizeof words);
}
