#include "tiers.h"

#include "../../native/desktop/mote_cpu.h"
#include "../../native/esp32/mote_idf_aes.h"
#include "../../native/kernels/mote_aes.h"

enum {
    SSE = MOTE_CPU_MUL64 | MOTE_CPU_AES | MOTE_CPU_CLMUL,
    AVX2 = SSE | MOTE_CPU_AVX2,
    VAES = AVX2 | MOTE_CPU_VAES,
};

static const struct tier {
    const char *name;
    unsigned features;
    bool has_peripheral;
} tiers[TIER_COUNT] =
    {
        {"portable", 0, false},
        {"esp32", 0, true},
        {"aes-ni", SSE, false},
        {"avx2", AVX2, false},
        {"sha-ni", SSE | MOTE_CPU_SHA, false},
        {"vaes", VAES, false},
        {"avx512", VAES | MOTE_CPU_AVX512, false},
},
  *current = tiers;

bool __real_mote_cpu_has(unsigned features);
const mote_backend *__real_mote_platform_aes(size_t key_length);
/* The driver's mote_platform_aes, renamed as it is compiled. */
const mote_backend *esp32_platform_aes(size_t key_length);

const char *tier_name(unsigned tier)
{
    return tiers[tier].name;
}

bool use_tier(unsigned tier)
{
    current = &tiers[tier];
    return __real_mote_cpu_has(current->features);
}

bool __wrap_mote_cpu_has(unsigned features)
{
    return (current->features & features) == features && __real_mote_cpu_has(features);
}

const mote_backend *__wrap_mote_platform_aes(size_t key_length)
{
    return current->has_peripheral ? esp32_platform_aes(key_length) : __real_mote_platform_aes(key_length);
}

/* The peripheral. The simulator's stand-in would not do, because its checks branch on the key. */
static mote_word schedule[MOTE_AES_SCHEDULE_WORDS];
static mote_session peripheral = {.backend = &mote_aes_portable, .schedule = schedule};

void esp_aes_acquire_hardware(void)
{
}

void esp_aes_release_hardware(void)
{
}

uint8_t aes_hal_setkey(const uint8_t *key, size_t key_bytes, int mode)
{
    mote_aes_portable.expand(schedule, key, key_bytes);
    peripheral.key_length = key_bytes;
    peripheral.decrypt = mode == MOTE_IDF_DECRYPT;
    return (uint8_t)key_bytes;
}

void aes_hal_transform_block(const void *input_block, void *output_block)
{
    mote_blocks(&peripheral, memmove(output_block, input_block, MOTE_AES_BLOCK), 1);
}
