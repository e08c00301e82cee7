#include "mote_bytes.h"

void mote_wipe(void *memory, size_t length)
{
#if defined(__GNUC__)
    memset(memory, 0, length);
    __asm__ volatile("" : : "r"(memory) : "memory");
#else
    for (volatile uint8_t *p = memory; length; length--)
        *p++ = 0;
#endif
}

void mote_xor(uint8_t *out, const uint8_t *a, const uint8_t *b, size_t length)
{
    size_t i = 0;
#if defined(__x86_64__) || defined(__aarch64__)
    for (; length - i >= 16; i += 16) {
        uint64_t x[2], y[2];
        memcpy(x, a + i, 16);
        memcpy(y, b + i, 16);
        x[0] ^= y[0];
        x[1] ^= y[1];
        memcpy(out + i, x, 16);
    }
#else
    if ((((uintptr_t)out | (uintptr_t)a | (uintptr_t)b) & 3) == 0)
        for (size_t whole = length & ~(size_t)3; i < whole; i += 4)
            *(mote_word *)(out + i) = *(const mote_word *)(a + i) ^ *(const mote_word *)(b + i);
#endif
    for (; i < length; i++)
        out[i] = a[i] ^ b[i];
}

bool mote_equal(const uint8_t *a, const uint8_t *b, size_t length)
{
    uint32_t difference = 0;
    for (size_t i = 0; i < length; i++)
        difference |= a[i] ^ b[i];
    return mote_mask((difference - 1) >> 31) & 1;
}
