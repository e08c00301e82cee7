#include "mote_ccm.h"
#include "mote_ctr.h"

enum { BLOCK = MOTE_CCM_BLOCK };

/*
 * Big-endian, into zeros that end at `end`. It stops at the last byte that is not zero: lengths are public.
 */
static void store_length(uint8_t *end, size_t width, uint64_t length)
{
    for (; length && width--; length >>= 8)
        *--end = (uint8_t)length;
}

void mote_ccm_start(mote_session *session, const mote_ccm_format *format, uint64_t aad_length,
                    uint64_t payload_length, mote_chain *chain, uint8_t *ctr0)
{
    uint8_t *b0 = (uint8_t *)chain->x, encoded[MOTE_CCM_LONGEST_ENCODING] = {0};
    memset(b0, 0, BLOCK);
    memcpy(b0 + 1, format->nonce.data, format->nonce.length);
    memcpy(ctr0, b0, BLOCK);
    ctr0[0] = format->flags & 7;
    b0[0] = format->flags;
    store_length(b0 + BLOCK, BLOCK - 1 - format->nonce.length, payload_length);
    chain->used = BLOCK;

    store_length(encoded + format->encoding_length, format->encoding_length, aad_length);
    encoded[0] ^= (uint8_t)(format->marker >> 8);
    encoded[1] ^= (uint8_t)format->marker;
    mote_chain_absorb(session, chain, encoded, format->encoding_length);
}

void mote_ccm(mote_session *session, const mote_ccm_format *format, bool is_opening, mote_span aad,
              mote_span data, uint8_t *out, mote_word *tag)
{
    mote_chain chain;
    mote_word counter_words[BLOCK / 4];
    uint8_t *counter = (uint8_t *)counter_words;
    size_t q = BLOCK - 1 - format->nonce.length;

    mote_ccm_start(session, format, aad.length, data.length, &chain, counter);
    mote_chain_absorb(session, &chain, aad.data, aad.length);
    /* Input is XORed into the chain, so padding with zeros only has to be counted. */
    chain.used = BLOCK;

    /* Ctr0 is for the tag, and the payload starts at Ctr1. */
    memcpy(tag, counter, BLOCK);
    mote_blocks(session, tag, 1);
    counter[BLOCK - 1] = 1;
    size_t done = 0;
#if MOTE_HAS_SHORTCUTS
    if (session->backend->ccm && data.length >= BLOCK) {
        session->backend->ccm(session, chain.x, counter, is_opening, data.data, out, data.length / BLOCK);
        done = data.length - data.length % BLOCK;
        data = (mote_span){data.data + done, data.length - done};
        out += done;
    }
#endif
    if (!is_opening)
        mote_chain_absorb(session, &chain, data.data, data.length);
    mote_ctr(session, counter, q, done, data.data, out, data.length);
    if (is_opening)
        mote_chain_absorb(session, &chain, out, data.length);

    mote_blocks(session, chain.x, 1);
    for (size_t i = 0; i < BLOCK / 4; i++)
        tag[i] ^= chain.x[i];
    mote_wipe(chain.x, BLOCK);
}
