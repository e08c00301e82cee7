#include "mote_cpu.h"

#if defined(MOTE_X86_64) || defined(MOTE_ARM64)

#include <stdlib.h>
#include <string.h>

static unsigned when(bool condition, unsigned feature)
{
    return condition ? feature : 0;
}

#if defined(MOTE_X86_64)

#include <cpuid.h>

/* The bits of XCR0 for the registers that the system must save when it switches threads. */
enum { YMM_STATE = 0x06, ZMM_STATE = 0xe6 };

static bool all(unsigned word, unsigned bits)
{
    return (word & bits) == bits;
}

static unsigned detect(void)
{
    unsigned unused, basic = 0, extended_b = 0, extended_c = 0, saved = 0;
    __get_cpuid(1, &unused, &unused, &basic, &unused);
    __get_cpuid_count(7, 0, &unused, &extended_b, &extended_c, &unused);
    if (!all(basic, bit_SSSE3 | bit_SSE4_1))
        return 0;
    if (all(basic, bit_OSXSAVE | bit_AVX))
        __asm__ volatile("xgetbv" : "=a"(saved), "=d"(unused) : "c"(0));
    return MOTE_CPU_MUL64 | when(basic & bit_AES, MOTE_CPU_AES) | when(basic & bit_PCLMUL, MOTE_CPU_CLMUL) |
           when(extended_b & bit_SHA, MOTE_CPU_SHA) |
           when(all(saved, YMM_STATE) && extended_b & bit_AVX2, MOTE_CPU_AVX2) |
           when(all(extended_c, bit_VAES | bit_VPCLMULQDQ), MOTE_CPU_VAES) |
           when(all(saved, ZMM_STATE) && all(extended_b, bit_AVX512F | bit_AVX512BW | bit_AVX512VL),
                MOTE_CPU_AVX512);
}

#elif defined(__linux__)

#include <sys/auxv.h>

static unsigned detect(void)
{
    unsigned long hwcap = getauxval(AT_HWCAP);
    return when(hwcap & HWCAP_AES, MOTE_CPU_AES) | when(hwcap & HWCAP_PMULL, MOTE_CPU_CLMUL) |
           when(hwcap & HWCAP_SHA2, MOTE_CPU_SHA);
}

#elif defined(__APPLE__)

/* Every 64-bit processor of Apple's has them. */
static unsigned detect(void)
{
    return MOTE_CPU_AES | MOTE_CPU_CLMUL | MOTE_CPU_SHA;
}

#else

static unsigned detect(void)
{
    return 0;
}

#endif

static unsigned forbidden(void)
{
    /* In the order of their bits. */
    static const char *const names[] = {"aes", "clmul", "sha", "avx2", "vaes", "avx512", "mul64"};
    const char *portable = getenv("MOTECRYPT_PORTABLE"), *list = getenv("MOTECRYPT_CPU_WITHOUT");
    unsigned features = when(portable && strcmp(portable, "1") == 0, ~0u);
    while (list && *(list += strspn(list, ", "))) {
        size_t length = strcspn(list, ", ");
        for (unsigned i = 0; i < sizeof names / sizeof *names; i++)
            features |= when(strlen(names[i]) == length && memcmp(list, names[i], length) == 0, 1u << i);
        list += length;
    }
    return features;
}

bool mote_cpu_has(unsigned features)
{
    enum { KNOWN = 1 << 30 };
    /* Threads that race here all store the same value. */
    static unsigned cache;
    unsigned usable = __atomic_load_n(&cache, __ATOMIC_RELAXED);
    if (!usable) {
        usable = (detect() & ~forbidden()) | KNOWN;
        usable &= ~when(!(usable & MOTE_CPU_AVX2), MOTE_CPU_VAES | MOTE_CPU_AVX512);
        __atomic_store_n(&cache, usable, __ATOMIC_RELAXED);
    }
    return (usable & features) == features;
}

#else

bool mote_cpu_has(unsigned features)
{
    return features == 0;
}

#endif
