/* Nettle's Poly1305-AES. */
#include "oracle.h"
#include <nettle/poly1305.h>

int main(int argc, char **argv)
{
    require(argc == 3, "KEY NONCE");
    Bytes key = from_hex(argv[1]), nonce = from_hex(argv[2]), message = read_input();
    require(key.length == POLY1305_AES_KEY_SIZE, "a 32-byte key");
    require(nonce.length == POLY1305_AES_NONCE_SIZE, "a 16-byte nonce");

    struct poly1305_aes_ctx context;
    uint8_t tag[POLY1305_AES_DIGEST_SIZE];
    poly1305_aes_set_key(&context, key.data);
    poly1305_aes_set_nonce(&context, nonce.data);
    poly1305_aes_update(&context, message.length, message.data);
    poly1305_aes_digest(&context, sizeof tag, tag);
    print_hex(tag, sizeof tag);
    return 0;
}
