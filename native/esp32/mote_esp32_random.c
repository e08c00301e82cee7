/*
 * Entropy on the ESP32: CTR_DRBG (SP 800-90A, section 10.2.1; AES-256, no derivation function), seeded at
 * boot.
 *
 * The chip's generator is truly random only while a noise source feeds it. The radio is one, but modem sleep
 * stops it without notice. The ADC is the other, and switching it over is unsafe once the radio, the ADC or
 * I2S is in use, on either core. So the ADC is borrowed once, before the scheduler starts, when nothing else
 * can have it. Deep sleep ends in a boot, and so in a new seed.
 */
#include "../binding/mote_platform_random.h"
#include "../kernels/mote_aes.h"

#include <sys/lock.h>

#include "bootloader_random.h"
#include "esp_private/startup_internal.h"
#include "esp_random.h"
#include "esp_rom_sys.h"

#define KEY_WORDS 8
#define BLOCK_WORDS (MOTE_AES_BLOCK / 4)
#define SEED_WORDS (KEY_WORDS + BLOCK_WORDS)
/*
 * esp_random is paced for the radio's noise. IDF's bootloader allows the ADC's up to 64 µs for a byte, and
 * each byte of our state is made from two.
 */
#define MICROSECONDS_PER_WORD 128
/* The standard allows 65,536 bytes. Fewer keep the other core's wait short. */
#define LONGEST_REQUEST 1024

static mote_word state[SEED_WORDS]; /* Key, then V */
static const char *problem = "the generator was not seeded at boot";
static _lock_t lock;

static void next_block(mote_session *aes, mote_word *block)
{
    uint8_t *v = (uint8_t *)(state + KEY_WORDS);
    unsigned carry = 1;
    for (size_t i = MOTE_AES_BLOCK; i--; carry >>= 8) {
        carry += v[i];
        v[i] = (uint8_t)carry;
    }
    memcpy(block, v, MOTE_AES_BLOCK);
    mote_blocks(aes, block, 1);
}

/*
 * Writes `length` bytes of output (10.2.1.5.1, step 4), then runs CTR_DRBG_Update (10.2.1.2), which replaces
 * the key that made them. The software AES needs no lock, so it can run before the scheduler does.
 */
static void advance(const mote_word provided[SEED_WORDS], uint8_t *out, size_t length)
{
    mote_word schedule[MOTE_AES_SCHEDULE_WORDS], temp[SEED_WORDS];
    mote_session aes = {.backend = &mote_aes_portable, .schedule = schedule, .key_length = 4 * KEY_WORDS};
    mote_aes_portable.expand(schedule, (const uint8_t *)state, aes.key_length);
    mote_begin(&aes);
    for (size_t at = 0; at < length; at += MOTE_AES_BLOCK) {
        next_block(&aes, temp);
        memcpy(out + at, temp, length - at < MOTE_AES_BLOCK ? length - at : MOTE_AES_BLOCK);
    }
    for (size_t i = 0; i < SEED_WORDS; i += BLOCK_WORDS)
        next_block(&aes, temp + i);
    mote_end(&aes);
    for (size_t i = 0; i < SEED_WORDS; i++)
        state[i] = temp[i] ^ provided[i];
    mote_wipe(schedule, sizeof schedule);
    mote_wipe(temp, sizeof temp);
}

/* After IDF has started the generator's clock (102), and before power management may slow the chip (201). */
ESP_SYSTEM_INIT_FN(mote_seed_random, SECONDARY, BIT(0), 190)
{
    mote_word noise[2 * SEED_WORDS];
    bool stuck = false;
    bootloader_random_enable();
    for (size_t i = 0; i < 2 * SEED_WORDS; i++) {
        esp_rom_delay_us(MICROSECONDS_PER_WORD);
        noise[i] = esp_random();
        if (i >= 2)
            stuck |= ((noise[i] ^ noise[i - 1]) | (noise[i] ^ noise[i - 2])) == 0;
    }
    bootloader_random_disable();

    /* Instantiate, then reseed: 768 bits for a 256-bit key, in case the noise is poorer than promised. */
    advance(noise, NULL, 0);
    advance(noise + SEED_WORDS, NULL, 0);
    mote_wipe(noise, sizeof noise);
    problem = stuck ? "the chip's generator repeated itself at boot" : NULL;
    /* Any other result would stop the boot, even of firmware that could do without. */
    return ESP_OK;
}

const char *mote_platform_random(uint8_t *out, size_t length)
{
    if (problem)
        return problem;
    for (size_t at = 0; at < length; at += LONGEST_REQUEST) {
        /* Additional input: never relied on, but truly random whenever the radio happens to be awake. */
        mote_word extra[SEED_WORDS] = {0};
        for (size_t i = 0; i < BLOCK_WORDS; i++)
            extra[i] = esp_random();
        _lock_acquire(&lock);
        advance(extra, NULL, 0);
        advance(extra, out + at, length - at < LONGEST_REQUEST ? length - at : LONGEST_REQUEST);
        _lock_release(&lock);
        mote_wipe(extra, sizeof extra);
    }
    return NULL;
}
