#include "mote_stand_in.h"

#include "../../../esp32/mote_idf_aes.h"
#include "../../../kernels/mote_aes.h"

#define MOTE_STANDS_IN_FOR "AES peripheral"
#include "mote_misuse.h"

#define MOST_BLOCKS_HELD 40
#define LONGEST_KEY 32

bool mote_stand_in_locked;
uint32_t mote_stand_in_blocks, mote_stand_in_lock_rounds;

// Everything that acquiring resets.
static struct {
    uint8_t key[LONGEST_KEY];
    size_t key_length; // 0 until a key is loaded
    bool decrypt;
    bool key_was_used;
    bool pseudo_rounds;
    unsigned blocks;
} hold;

static bool chip_takes(size_t key_length)
{
#ifdef SOC_AES_SUPPORT_AES_192
    if (key_length == 24)
        return true;
#endif
    return key_length == 16 || key_length == 32;
}

// Expanding a key costs more emulation than a block does, and most holds load the same key as the last.
static const mote_word *schedule_of_loaded_key(void)
{
    static mote_word schedule[MOTE_AES_SCHEDULE_WORDS];
    static uint8_t key[LONGEST_KEY];
    static size_t key_length;
    if (key_length != hold.key_length || memcmp(key, hold.key, key_length) != 0) {
        key_length = hold.key_length;
        memcpy(key, hold.key, key_length);
        mote_aes_portable.expand(schedule, key, key_length);
    }
    return schedule;
}

void mote_stand_in_expect_unlocked(void)
{
    require(!mote_stand_in_locked, "the lock is still held outside the driver");
}

void esp_aes_acquire_hardware(void)
{
    require(!mote_stand_in_locked, "the lock was acquired twice");
    mote_stand_in_locked = true;
    mote_stand_in_lock_rounds++;
    memset(&hold, 0, sizeof hold);
}

void esp_aes_release_hardware(void)
{
    static const uint8_t no_key[LONGEST_KEY];
    require(mote_stand_in_locked, "a release without the lock");
    require(!hold.key_was_used && memcmp(hold.key, no_key, sizeof no_key) == 0, "a key was left behind");
    mote_stand_in_locked = false;
}

// Like the chip's registers, the end of a long key survives the loading of a short one.
uint8_t aes_hal_setkey(const uint8_t *key, size_t key_bytes, int mode)
{
    require(mote_stand_in_locked, "a key was loaded without the lock");
    require(mote_is_aligned(key), "an unaligned key");
    require(chip_takes(key_bytes), "a key length that the chip lacks");
    require(mode == MOTE_IDF_ENCRYPT || mode == MOTE_IDF_DECRYPT, "an unknown mode");
    memcpy(hold.key, key, key_bytes);
    hold.key_length = key_bytes;
    hold.decrypt = mode == MOTE_IDF_DECRYPT;
    hold.key_was_used = false;
    return (uint8_t)key_bytes;
}

#ifdef CONFIG_MBEDTLS_AES_USE_PSEUDO_ROUND_FUNC
void esp_aes_enable_pseudo_rounds(unsigned state)
{
    require(mote_stand_in_locked, "pseudo-rounds were set without the lock");
    hold.pseudo_rounds = state == CONFIG_MBEDTLS_AES_USE_PSEUDO_ROUND_FUNC_STRENGTH;
}
#endif

void aes_hal_transform_block(const void *input_block, void *output_block)
{
    require(mote_stand_in_locked, "a block without the lock");
    require(hold.key_length != 0, "the key was not reloaded after acquiring");
    require(mote_is_aligned(input_block) && mote_is_aligned(output_block), "an unaligned block");
    require(++hold.blocks <= MOST_BLOCKS_HELD, "more than 40 blocks in one hold");
#ifdef CONFIG_MBEDTLS_AES_USE_PSEUDO_ROUND_FUNC
    require(hold.pseudo_rounds, "a block without the configured pseudo-rounds");
#endif
    hold.key_was_used = true;
    mote_stand_in_blocks++;

    mote_session session = {
        .backend = &mote_aes_portable,
        .schedule = schedule_of_loaded_key(),
        .key_length = hold.key_length,
        .block_size = MOTE_AES_BLOCK,
        .decrypt = hold.decrypt,
    };
    memmove(output_block, input_block, MOTE_AES_BLOCK);
    mote_blocks(&session, output_block, 1);
}
