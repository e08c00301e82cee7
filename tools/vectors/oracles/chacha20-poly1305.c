/*
 * libsodium's ChaCha20-Poly1305, or XChaCha20-Poly1305 for a 24-byte nonce. Prints the ciphertext and the
 * tag, or the plaintext, or "forged".
 */
#include "oracle.h"
#include <sodium.h>

int main(int argc, char **argv)
{
    require(argc == 5, "seal|open KEY NONCE AAD");
    require(sodium_init() >= 0, "libsodium to start");
    Bytes key = from_hex(argv[2]), nonce = from_hex(argv[3]), aad = from_hex(argv[4]), data = read_input();
    require(key.length == 32, "a key of 32 bytes");
    require(nonce.length == 12 || nonce.length == 24, "a nonce of 12 or 24 bytes");
    uint8_t *out = malloc(data.length + 16);
    require(out != NULL, "enough memory");

    unsigned long long length;
    int status;
    if (strcmp(argv[1], "seal") == 0)
        status = (nonce.length == 12 ? crypto_aead_chacha20poly1305_ietf_encrypt
                                     : crypto_aead_xchacha20poly1305_ietf_encrypt)(
            out, &length, data.data, data.length, aad.data, aad.length, NULL, nonce.data, key.data);
    else
        status = (nonce.length == 12 ? crypto_aead_chacha20poly1305_ietf_decrypt
                                     : crypto_aead_xchacha20poly1305_ietf_decrypt)(
            out, &length, NULL, data.data, data.length, aad.data, aad.length, nonce.data, key.data);
    if (status == 0)
        print_hex(out, length);
    else
        printf("forged");
    return 0;
}
