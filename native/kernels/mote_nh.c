#include "mote_nh.h"

static uint64_t nh(uint64_t sum, const uint32_t *k, const mote_word *m, size_t count)
{
    for (const mote_word *end = m + 8 * count; m != end; m += 8, k += 8) {
        sum += (uint64_t)(m[0] + k[0]) * (m[4] + k[4]);
        sum += (uint64_t)(m[1] + k[1]) * (m[5] + k[5]);
        sum += (uint64_t)(m[2] + k[2]) * (m[6] + k[6]);
        sum += (uint64_t)(m[3] + k[3]) * (m[7] + k[7]);
    }
    return sum;
}

void mote_nh(uint64_t *sums, size_t iterations, const uint32_t *key, const uint8_t *data, size_t count)
{
    mote_word spare[8 * MOTE_NH_BLOCK / 4];
    size_t most = mote_is_aligned(data) ? count : sizeof spare / MOTE_NH_BLOCK;
    while (count) {
        size_t now = count < most ? count : most;
        const mote_word *words = mote_as_words(data, spare, now * MOTE_NH_BLOCK);
        for (size_t i = 0; i < iterations; i++)
            sums[i] = nh(sums[i], key + 4 * i, words, now);
        data += now * MOTE_NH_BLOCK;
        key += 8 * now;
        count -= now;
    }
}
