/* Poly1305's blocks (RFC 8439, section 2.5) in limbs of 64 bits: six products, where 26-bit limbs take 25. */
#include "../kernels/mote_platform_poly1305.h"
#include "mote_cpu.h"

#if defined(MOTE_X86_64)

#include "mote_poly1305_avx2.h"
#include "mote_stack.h"

#define LIMB 0x3ffffffu

/* Fewer do not repay finding the powers of r. */
#define BLOCKS_FOR_VECTORS 32

__extension__ typedef unsigned __int128 wide;

/* low + 2^64 middle + 2^128 top. */
typedef struct {
    uint64_t low, middle, top;
} number;

/* From five limbs below 2^27, so `top` is at most 8. */
MOTE_INLINE number join(const uint32_t limbs[5])
{
    wide low = limbs[0] + ((uint64_t)limbs[1] << 26) + ((wide)limbs[2] << 52);
    wide high = (low >> 64) + ((uint64_t)limbs[3] << 14) + ((wide)limbs[4] << 40);
    return (number){(uint64_t)low, (uint64_t)high, (uint64_t)(high >> 64)};
}

MOTE_INLINE void split(uint32_t limbs[5], number x)
{
    limbs[0] = x.low & LIMB;
    limbs[1] = x.low >> 26 & LIMB;
    limbs[2] = (x.low >> 52 | x.middle << 12) & LIMB;
    limbs[3] = x.middle >> 14 & LIMB;
    limbs[4] = (uint32_t)(x.middle >> 40 | x.top << 24);
}

/* In C, a compiler may branch on a carry, and GCC moves each one through memory. */
MOTE_INLINE number add(number x, uint64_t low, uint64_t middle, uint64_t top)
{
    __asm__("addq %3, %0\n\tadcq %4, %1\n\tadcq %5, %2"
            : "+&r"(x.low), "+&r"(x.middle), "+r"(x.top)
            : "re"(low), "re"(middle), "re"(top)
            : "cc");
    return x;
}

MOTE_STACK_USER blocks(mote_poly1305 *state, const uint8_t *data, size_t count)
{
    /* Clamping leaves both halves of r below 2^60, and r1 a multiple of 4. So 2^128 r1 = 5 (r1 / 4) mod p. */
    const number r = join(state->r);
    const uint64_t r0 = r.low, r1 = r.middle, folded = r1 + (r1 >> 2);
    number h = join(state->h);

    for (; count; count--, data += 16) {
        uint64_t m[2];
        __builtin_memcpy(m, data, sizeof m);
        h = add(h, m[0], m[1], 1);

        /* h.top <= 10, so its products fit a limb, and so does d.top < 12.1 * 2^60, even times 5 / 4. */
        wide d0 = (wide)h.low * r0 + (wide)h.middle * folded;
        wide d1 = (wide)h.low * r1 + (wide)h.middle * r0;
        number d = {(uint64_t)d0, (uint64_t)d1, (uint64_t)(d1 >> 64)};
        /* d0 / 2^64 < 2.25 * 2^60 and h.top * folded < 12.5 * 2^60, so their sum fits too. */
        __asm__("addq %2, %0\n\tadcq %3, %1"
                : "+&r"(d.middle), "+r"(d.top)
                : "r"((uint64_t)(d0 >> 64) + h.top * folded), "r"(h.top * r0)
                : "cc");

        /* What passes 2^130 comes back times 5. That leaves h < 2^130 + 2^64. */
        uint64_t excess = (d.top & ~(uint64_t)3) + (d.top >> 2);
        d.top &= 3;
        h = add(d, excess, 0, 0);
    }
    split(state->h, h);
    return mote_stack_end();
}

bool mote_platform_poly1305(mote_poly1305 *state, const uint8_t *data, size_t count)
{
    if (!mote_cpu_has(MOTE_CPU_MUL64))
        return false;
    if (count >= BLOCKS_FOR_VECTORS && mote_cpu_has(MOTE_CPU_AVX2)) {
        mote_poly1305_avx2(state, data, count / MOTE_POLY1305_LANES);
        data += 16 * (count - count % MOTE_POLY1305_LANES);
        count %= MOTE_POLY1305_LANES;
    }
    mote_wipe_stack(blocks(state, data, count));
    return true;
}

#endif
