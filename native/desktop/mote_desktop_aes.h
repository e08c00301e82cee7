/* The back ends for desktop processors. Each exists only on its own architecture. */
#ifndef MOTE_DESKTOP_AES_H
#define MOTE_DESKTOP_AES_H

#include "../kernels/mote_ghash.h"
#include "mote_cpu.h"

/* AES-NI and PCLMULQDQ, or ARMv8's AES and PMULL. They need MOTE_CPU_AES and MOTE_CPU_CLMUL. */
extern const mote_backend mote_aes_native;
extern const mote_ghash_backend mote_ghash_native;

/*
 * Where x86-64 has wider vectors, its back ends hand long inputs to these. Each does as many of the blocks as
 * fill whole vectors, and returns how many that was.
 */
typedef struct {
    size_t (*ctr)(mote_session *, const uint8_t *first, size_t width, uint64_t index, const uint8_t *in,
                  uint8_t *out, size_t count);
    size_t (*ghash)(const mote_ghash_key *, uint8_t *y, const uint8_t *data, size_t count);
} mote_wide_loops;

extern const mote_wide_loops mote_vaes256, mote_vaes512;

#endif
