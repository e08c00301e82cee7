/* Opens a message with Nettle's AES-SIV. */
#include "oracle.h"
#include <nettle/siv-cmac.h>

int main(int argc, char **argv)
{
    require(argc == 4, "KEY AAD NONCE");
    Bytes key = from_hex(argv[1]), aad = from_hex(argv[2]), nonce = from_hex(argv[3]), sealed = read_input();
    require(key.length == SIV_CMAC_AES128_KEY_SIZE && sealed.length >= SIV_DIGEST_SIZE, "a key and a tag");

    struct siv_cmac_aes128_ctx context;
    size_t length = sealed.length - SIV_DIGEST_SIZE;
    uint8_t *message = malloc(sealed.length);
    siv_cmac_aes128_set_key(&context, key.data);
    require(message && siv_cmac_aes128_decrypt_message(&context, nonce.length, nonce.data, aad.length,
                                                       aad.data, length, message, sealed.data),
            "an authentic message");
    print_hex(message, length);
    return 0;
}
