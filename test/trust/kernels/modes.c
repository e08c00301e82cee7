#include "trial.h"

#include "mote_cbc.h"
#include "mote_cfb.h"
#include "mote_chacha20.h"
#include "mote_ctr.h"
#include "mote_ecb.h"
#include "mote_ofb.h"
#include "mote_xts.h"

#include <nettle/cbc.h>
#include <nettle/chacha.h>
#include <nettle/memxor.h>
#include <nettle/xts.h>
#include <sodium.h>

enum { N = MOTE_AES_BLOCK };

void try_ecb(size_t length)
{
    aes *k = choose_aes();
    length -= length % N;
    uint8_t *plain = input(length), *expected = output(length), *out;
    k->nettle->encrypt(k->encrypting, length, expected, plain);
    const uint8_t *in = source(plain, length, &out);
    IN_SESSION(mote_ecb, &k->encrypt, in, out, length);
    expect_same(out, expected, length);
    in = source(expected, length, &out);
    IN_SESSION(mote_ecb, &k->decrypt, in, out, length);
    expect_same(out, plain, length);
}

void try_cbc(size_t length)
{
    aes *k = choose_aes();
    mote_padding padding = choose(3);
    size_t padded = length - length % N + (padding ? N : 0);
    length = padding ? length : padded;
    uint8_t *iv = input(N), *plain = input(length), *expected = output(padded), *out = output(padded);
    memset(expected, padding == MOTE_PKCS7 ? (int)(padded - length) : 0, padded);
    memcpy(expected, plain, length);
    if (padding == MOTE_ISO7816)
        expected[length] = 0x80;
    cbc_encrypt(k->encrypting, k->nettle->encrypt, N, state_from(iv, N), padded, expected, expected);

    IN_SESSION(mote_cbc_encrypt, &k->encrypt, state_from(iv, N), plain, out, length, padding);
    expect_same(out, expected, padded);
    const uint8_t *in = source(expected, padded, &out);
    out = out == in ? out : output(length);
    IN_SESSION(mote_cbc_decrypt, &k->decrypt, state_from(iv, N), in, out, length);
    expect_same(out, plain, length);
}

/* SP 800-38A, section 6.3. Nettle has only two of the segment lengths. */
void try_cfb(size_t length)
{
    aes *k = choose_aes();
    size_t s = 1 + choose(N);
    length %= 40 * s;
    bool decrypt = choose(2);
    uint8_t *iv = input(N), *data = input(length), *expected = output(length), *out, I[N], O[N];
    memcpy(I, iv, N);
    for (size_t i = 0; i < length; i++) {
        if (i % s == 0)
            k->nettle->encrypt(k->encrypting, N, O, I);
        expected[i] = data[i] ^ O[i % s];
        memmove(I, I + 1, N - 1);
        I[N - 1] = decrypt ? data[i] : expected[i];
    }
    const uint8_t *in = source(data, length, &out);
    mote_word *x = state_from(iv, N);
    FOR_PARTS (length)
        IN_SESSION(mote_cfb, &k->encrypt, x, s, at % s, decrypt, in + at, out + at, size);
    expect_same(out, expected, length);
}

/* Section 6.4. */
void try_ofb(size_t length)
{
    aes *k = choose_aes();
    uint8_t *iv = input(N), *data = input(length), *expected = output(length), *out, O[N];
    memcpy(O, iv, N);
    for (size_t at = 0; at < length; at += N) {
        k->nettle->encrypt(k->encrypting, N, O, O);
        memxor3(expected + at, data + at, O, length - at < N ? length - at : N);
    }
    const uint8_t *in = source(data, length, &out);
    mote_word *x = state_from(iv, N);
    FOR_PARTS (length)
        IN_SESSION(mote_ofb, &k->encrypt, x, at % N, in + at, out + at, size);
    expect_same(out, expected, length);
}

typedef unsigned __int128 block_number;

static block_number low_bytes(size_t count)
{
    return count == N ? ~(block_number)0 : ((block_number)1 << 8 * count) - 1;
}

/* Section 6.5. Somewhere in the message, the counter carries out of its low bytes or wraps. */
void try_ctr(size_t length)
{
    static const size_t usual[] = {4, 8, 16};
    aes *k = choose_aes();
    size_t width = choose(2) ? usual[choose(3)] : 1 + choose(N);
    size_t ones = choose(2) ? usual[choose(3)] : choose(N + 1);
    uint64_t position = choose(2) ? 0 : choose_64() >> (11 + choose(53));
    block_number T = (block_number)choose_64() << 64, counting = low_bytes(width);
    T = (T | choose_64() | low_bytes(ones)) - choose(length / N + 1) - position / N;

    uint8_t *first = output(N), *data = input(length), *expected = output(length), *out, O[N];
    for (size_t j = 0; j < N; j++)
        first[N - 1 - j] = (uint8_t)(T >> 8 * j);
    for (size_t i = 0; i < length; i++) {
        if (i == 0 || (position + i) % N == 0) {
            block_number counter = (T & ~counting) | ((T + (position + i) / N) & counting);
            for (size_t j = 0; j < N; j++)
                O[N - 1 - j] = (uint8_t)(counter >> 8 * j);
            k->nettle->encrypt(k->encrypting, N, O, O);
        }
        expected[i] = data[i] ^ O[(position + i) % N];
    }
    const uint8_t *in = source(data, length, &out);
    FOR_PARTS (length)
        IN_SESSION(mote_ctr, &k->encrypt, first, width, position + at, in + at, out + at, size);
    expect_same(out, expected, length);
}

void try_xts(size_t length)
{
    aes *k = choose_aes();
    length += N;
    uint8_t *tweak = input(N), *plain = input(length), *expected = output(length), *out, T[N];
    xts_encrypt_message(k->encrypting, k->encrypting, k->nettle->encrypt, tweak, length, expected, plain);
    k->nettle->encrypt(k->encrypting, N, T, tweak);
    const uint8_t *in = source(plain, length, &out);
    IN_SESSION(mote_xts, &k->encrypt, state_from(T, N), in, out, length);
    expect_same(out, expected, length);
    in = source(expected, length, &out);
    IN_SESSION(mote_xts, &k->decrypt, state_from(T, N), in, out, length);
    expect_same(out, plain, length);
}

/* From the start of the keystream, from anywhere in it, or up to its very end. */
void try_chacha20(size_t length)
{
    uint64_t last = MOTE_CHACHA20_STREAM - length, places[] = {0, choose_64() % last, last};
    uint64_t position = places[choose(3)];
    uint8_t *key = input(32), *nonce = input(12), *data = input(length), *out, counter[4];
    size_t skipped = position % 64;
    uint8_t *expected = output(skipped + length);
    struct chacha_ctx context;
    chacha_set_key(&context, key);
    chacha_set_nonce96(&context, nonce);
    mote_store_le(counter, (uint32_t)(position / 64));
    chacha_set_counter32(&context, counter);
    memcpy(expected + skipped, data, length);
    chacha_crypt32(&context, skipped + length, expected, expected);

    const uint8_t *in = source(data, length, &out);
    FOR_PARTS (length)
        mote_chacha20(key, nonce, position + at, in + at, out + at, size);
    expect_same(out, expected + skipped, length);

    uint8_t *long_nonce = input(16), *subkey = output(32), sodium_subkey[32];
    mote_hchacha20(key, long_nonce, subkey);
    crypto_core_hchacha20(sodium_subkey, long_nonce, key, NULL);
    expect_same(subkey, sodium_subkey, 32);
}
