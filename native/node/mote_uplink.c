/*
 * The gateway's shortcut for the default suites: both key derivations of src/packet/kdf.ts, then
 * src/aead/eax.ts, in one operation. Step by step they take some forty, and Node-API's toll on each is more
 * than all the AES. test/gateway/shortcut.test.js holds the two ways to the same result. Declared in
 * src/native/addon.ts.
 */
#include "../binding/mote_cipher_arg.h"
#include "../binding/mote_platform_aes.h"
#include "../kernels/mote_aes.h"
#include "../kernels/mote_chain.h"
#include "../kernels/mote_ctr.h"

enum { BLOCK = MOTE_AES_BLOCK, HEADER = 12, ADDRESS = 1, ADDRESS_LENGTH = 7, NO_TWEAK = -1 };

/* All that is secret, so that one wipe covers it. */
typedef struct {
    mote_session session;
    mote_word schedule[2 * MOTE_AES_SCHEDULE_WORDS];
    uint8_t subkeys[2 * BLOCK], key[BLOCK], N[BLOCK], tag[BLOCK], part[BLOCK];
    mote_chain chain;
} work;

/* RFC 4493, section 2.3. */
static void generate_subkeys(work *w)
{
    memset(w->chain.x, 0, BLOCK);
    mote_begin(&w->session);
    mote_blocks(&w->session, w->chain.x, 1);
    mote_end(&w->session);
    mote_double(w->subkeys, (const uint8_t *)w->chain.x, BLOCK, 0x87);
    mote_double(w->subkeys + BLOCK, w->subkeys, BLOCK, 0x87);
}

/* CMAC, or with a tweak EAX's OMAC^t. */
static void omac(work *w, int tweak, const uint8_t *data, size_t length, uint8_t out[BLOCK])
{
    memset(&w->chain, 0, mote_chain_size(BLOCK));
    if (tweak != NO_TWEAK) {
        ((uint8_t *)w->chain.x)[BLOCK - 1] = (uint8_t)tweak;
        w->chain.used = BLOCK;
    }
    mote_begin(&w->session);
    mote_chain_absorb(&w->session, &w->chain, data, length);
    mote_chain_finish(&w->session, &w->chain, 0x80, w->subkeys);
    mote_end(&w->session);
    memcpy(out, w->chain.x, BLOCK);
}

/* Replaces the key in use with the one that it derives for this address and use. */
static void descend(work *w, const mote_backend *backend, const uint8_t *header, size_t use)
{
    uint8_t input[29] = "\0\0\0\1motecrypt1";
    memcpy(input + 15, header + ADDRESS, ADDRESS_LENGTH);
    mote_store_be(input + 22, (uint32_t)use << 8);
    mote_store_be(input + 25, 8 * BLOCK);
    omac(w, NO_TWEAK, input, sizeof input, w->key);
    backend->expand(w->schedule, w->key, BLOCK);
    w->session.backend = backend;
    w->session.schedule = w->schedule;
    w->session.key_length = BLOCK;
    generate_subkeys(w);
}

MOTE_OP(openEaxUplink)
{
    mote_session master;
    const mote_backend *backend = mote_platform_aes(BLOCK);
    if (!mote_arg_is_secret(call, 0) || !backend || backend->schedule_size > sizeof(((work *)0)->schedule))
        mote_refuse(call);
    mote_arg_cipher(call, &master, false);
    size_t device_use = mote_arg_size(call, 1, 0xffffff), uplink_use = mote_arg_size(call, 2, 0xffffff);
    size_t tag_length = mote_arg_size(call, 3, BLOCK);
    mote_span packet = mote_arg_bytes(call, 4, "packet");
    mote_span aad = mote_arg_optional(call, 5, "aad");
    mote_buffer payload = mote_arg(call, 6, "out", MOTE_WRITE);
    if (tag_length == 0 || packet.length != HEADER + payload.length + tag_length)
        mote_refuse(call);
    const uint8_t *ciphertext = packet.data + HEADER;
    mote_check_overlap(call, (mote_span){ciphertext, payload.length}, payload.data, payload.length);

    work w;
    w.session = master;
    generate_subkeys(&w);
    descend(&w, backend, packet.data, device_use);
    descend(&w, backend, packet.data, uplink_use);

    omac(&w, 0, packet.data, HEADER, w.N);
    omac(&w, 1, aad.data, aad.length, w.part);
    mote_xor(w.tag, w.N, w.part, BLOCK);
    omac(&w, 2, ciphertext, payload.length, w.part);
    mote_xor(w.tag, w.tag, w.part, BLOCK);
    bool is_authentic = mote_equal(w.tag, ciphertext + payload.length, tag_length);
    if (is_authentic) {
        mote_begin(&w.session);
        mote_ctr(&w.session, w.N, BLOCK, 0, ciphertext, payload.data, payload.length);
        mote_end(&w.session);
    }
    mote_wipe(&w, sizeof w);
    mote_engine_return_boolean(call, is_authentic);
}
