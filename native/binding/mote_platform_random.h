/* Each platform says where its entropy comes from. */
#ifndef MOTE_PLATFORM_RANDOM_H
#define MOTE_PLATFORM_RANDOM_H

#include "../kernels/mote_bytes.h"

/* Fills `out` with bytes fit for keys and returns NULL, or returns why it cannot. */
const char *mote_platform_random(uint8_t *out, size_t length);

#endif
