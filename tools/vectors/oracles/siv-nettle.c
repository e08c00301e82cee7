/* Nettle's AES-SIV, which takes any message but exactly one header and a nonce. Prints the tag and the
 * ciphertext. */
#include "oracle.h"
#include <nettle/siv-cmac.h>

#define SEAL(bits)                                                                                         \
    do {                                                                                                   \
        struct siv_cmac_aes##bits##_ctx siv;                                                               \
        siv_cmac_aes##bits##_set_key(&siv, key.data);                                                      \
        siv_cmac_aes##bits##_encrypt_message(&siv, nonce.length, nonce.data, aad.length, aad.data, length, \
                                             sealed, data.data);                                           \
    } while (0)

int main(int argc, char **argv)
{
    require(argc == 4, "KEY AAD NONCE");
    Bytes key = from_hex(argv[1]), aad = from_hex(argv[2]), nonce = from_hex(argv[3]), data = read_input();
    size_t length = SIV_DIGEST_SIZE + data.length;
    uint8_t *sealed = malloc(length);
    require(sealed != NULL, "enough memory");
    require(key.length == 32 || key.length == 64, "a key of 32 or 64 bytes");
    if (key.length == 32)
        SEAL(128);
    else
        SEAL(256);
    print_hex(sealed, length);
    return 0;
}
