/*
 * CCM's blocks (SP 800-38C, appendix A), and one message's passes over them. The cipher has 16-byte blocks.
 */
#ifndef MOTE_CCM_H
#define MOTE_CCM_H

#include "mote_chain.h"

#define MOTE_CCM_BLOCK 16
#define MOTE_CCM_LONGEST_ENCODING 10

/* What src/aead/ccm.ts has decided for a message. */
typedef struct {
    uint8_t flags;
    /* Of 7 to 13 bytes. */
    mote_span nonce;
    /* The header's length takes this many bytes, and `marker` is XORed into the first two. */
    size_t encoding_length;
    uint16_t marker;
} mote_ccm_format;

/* Starts `chain` with B0 and the header's length, and writes Ctr0. */
void mote_ccm_start(mote_session *, const mote_ccm_format *, uint64_t aad_length, uint64_t payload_length,
                    mote_chain *chain, uint8_t *ctr0);

/*
 * Transforms `data` into `out`, which may be it, and writes T xor S0, a whole block, to `tag`. The nonce and
 * `aad` are read before `out` is written.
 */
void mote_ccm(mote_session *, const mote_ccm_format *, bool is_opening, mote_span aad, mote_span data,
              uint8_t *out, mote_word *tag);

#endif
