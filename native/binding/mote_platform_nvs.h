/* Named blobs in flash, where a platform has ESP-IDF's NVS. */
#ifndef MOTE_PLATFORM_NVS_H
#define MOTE_PLATFORM_NVS_H

#include "../kernels/mote_bytes.h"

#define MOTE_NVS_ABSENT SIZE_MAX

/* Each returns NULL, or why it failed. */
typedef struct {
    /* Gives MOTE_NVS_ABSENT if there is no such record. */
    const char *(*measure)(const char *space, const char *name, size_t *length);
    /* `length` is what `measure` gave. A failure leaves `out` zeroed. */
    const char *(*read)(const char *space, const char *name, uint8_t *out, size_t length);
    /* Durable on return. */
    const char *(*write)(const char *space, const char *name, const uint8_t *data, size_t length);
} mote_nvs_calls;

/* NULL where there is no NVS. */
extern const mote_nvs_calls *const mote_platform_nvs;

#endif
