/* Each platform says which AES back end it has. */
#ifndef MOTE_PLATFORM_AES_H
#define MOTE_PLATFORM_AES_H

#include "../kernels/mote_cipher.h"

/* The best back end for keys of this length, or NULL if the hardware failed its self-test. */
const mote_backend *mote_platform_aes(size_t key_length);

#if MOTE_HAS_SHORTCUTS
/* The best back end for GCM's hash, or NULL for the portable code. */
const struct mote_ghash_backend *mote_platform_ghash(void);
#endif

#endif
