/* ChaCha20, and the MAC of its AEAD (RFC 8439, section 2.8). Declared in src/native/chacha20.d.ts. */
#include "../kernels/mote_chacha20.h"
#include "../kernels/mote_poly1305.h"
#include "mote_sealed_arg.h"
#include "mote_transform_arg.h"

/* Block 0 of the keystream makes the one-time key. */
#define DATA_START UINT64_C(64)

static void check_end(mote_call *call, uint64_t position)
{
    if (position > MOTE_CHACHA20_STREAM)
        mote_refuse(call);
}

MOTE_OP(chacha20)
{
    uint64_t position = mote_arg_integer(call, 2);
    mote_transform data = mote_arg_transform(call, 3, "data");
    const uint8_t *key = mote_arg_exact(call, 0, "key", MOTE_CHACHA20_KEY);
    const uint8_t *nonce = mote_arg_exact(call, 1, "nonce", MOTE_CHACHA20_NONCE);
    check_end(call, position + data.length);
    mote_chacha20(key, nonce, position, data.in, data.out, data.length);
}

MOTE_OP(hchacha20)
{
    const uint8_t *key = mote_arg_exact(call, 0, "key", MOTE_CHACHA20_KEY);
    mote_span nonce = mote_arg_bytes(call, 1, "nonce");
    if (nonce.length < MOTE_HCHACHA20_NONCE)
        mote_refuse(call);
    mote_hchacha20(key, nonce.data, mote_arg_sized(call, 2, "subkey", MOTE_WRITE, MOTE_CHACHA20_KEY));
}

typedef struct {
    mote_poly1305 poly1305;
    /* `length` counts the header until that ends, then the ciphertext. */
    uint64_t aad_length, length;
} chacha_mac;

static chacha_mac *arg_mac(mote_call *call)
{
    return mote_arg_state(call, 0, MOTE_CHACHA20_MAC | MOTE_WRITE);
}

static void absorb(chacha_mac *mac, mote_span part)
{
    mote_poly1305_absorb(&mac->poly1305, part.data, part.length);
    mac->length += part.length;
}

static void pad16(chacha_mac *mac)
{
    static const uint8_t zeros[16] = {0};
    mote_poly1305_absorb(&mac->poly1305, zeros, (size_t)(0 - mac->length) % sizeof zeros);
}

static void end_header(chacha_mac *mac)
{
    pad16(mac);
    mac->aad_length = mac->length;
    mac->length = 0;
}

MOTE_OP(createChaChaMac)
{
    mote_arg_fill(call, 0, MOTE_CHACHA20_MAC, sizeof(chacha_mac));
}

MOTE_OP(startChaChaMac)
{
    chacha_mac *mac = arg_mac(call);
    const uint8_t *key = mote_arg_exact(call, 1, "key", MOTE_CHACHA20_KEY);
    const uint8_t *nonce = mote_arg_exact(call, 2, "nonce", MOTE_CHACHA20_NONCE);
    mote_span aad = mote_arg_optional(call, 3, "aad");

    /* poly1305_key_gen, in section 2.6. */
    mote_word words[MOTE_POLY1305_KEY / 4] = {0};
    uint8_t *one_time_key = (uint8_t *)words;
    mote_chacha20(key, nonce, 0, one_time_key, one_time_key, sizeof words);
    mote_poly1305_start(&mac->poly1305, one_time_key);
    mote_wipe(words, sizeof words);

    mac->length = 0;
    absorb(mac, aad);
    end_header(mac);
}

MOTE_OP(abandonChaChaMac)
{
    mote_wipe(arg_mac(call), sizeof(chacha_mac));
}

MOTE_OP(absorbChaChaMac)
{
    chacha_mac *mac = arg_mac(call);
    absorb(mac, mote_arg_bytes(call, 1, "part"));
}

MOTE_OP(endChaChaMacHeader)
{
    end_header(arg_mac(call));
}

MOTE_OP(finishChaChaMac)
{
    mote_tag tag;
    uint8_t computed[MOTE_POLY1305_TAG];
    chacha_mac *mac = arg_mac(call);
    mote_span ciphertext = mote_arg_sealed(call, 1, sizeof computed, &tag);
    check_end(call, DATA_START + ciphertext.length);
    absorb(mac, ciphertext);
    pad16(mac);

    /* Little-endian, as every target is. */
    const uint64_t lengths[] = {mac->aad_length, mac->length};
    mote_poly1305_absorb(&mac->poly1305, (const uint8_t *)lengths, sizeof lengths);
    mote_poly1305_finish(&mac->poly1305, computed);
    mote_return_tag(call, &tag, computed);
    mote_wipe(computed, sizeof computed);
    mote_wipe(mac, sizeof *mac);
}
