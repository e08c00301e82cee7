/*
 * The calls into ESP-IDF that the AES driver makes. Their headers are not on Moddable's include path, and
 * some are private to IDF's components, so they are declared here. tools/check-idf.js holds them against the
 * real ones.
 */
#ifndef MOTE_IDF_AES_H
#define MOTE_IDF_AES_H

#include <stddef.h>
#include <stdint.h>

#include "sdkconfig.h"
#include "soc/soc_caps.h"

/*
 * The option is on by default where the chip has the peripheral. Firmware that turns it off wants it unused.
 */
#if defined(SOC_AES_SUPPORTED) && defined(CONFIG_MBEDTLS_HARDWARE_AES)
#define MOTE_IDF_HAS_AES 1
#endif

#define MOTE_IDF_DECRYPT 0
#define MOTE_IDF_ENCRYPT 1

void esp_aes_acquire_hardware(void);
void esp_aes_release_hardware(void);
/* Returns how many key bytes it wrote. */
uint8_t aes_hal_setkey(const uint8_t *key, size_t key_bytes, int mode);
/* Both blocks must be word-aligned. */
void aes_hal_transform_block(const void *input_block, void *output_block);

#ifdef CONFIG_MBEDTLS_AES_USE_PSEUDO_ROUND_FUNC
/* IDF's parameter is an enumeration with no negative member. */
void esp_aes_enable_pseudo_rounds(unsigned state);
#endif

#endif
