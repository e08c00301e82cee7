/* OpenSSL's AES-SIV, which takes any list of strings but no empty message. */
#include "oracle.h"
#include <openssl/evp.h>

/* Without a TAG, prints the tag and the ciphertext. With one, prints the plaintext or "forged". */
int main(int argc, char **argv)
{
    require(argc >= 3, "KEY TAG [STRING...]");
    Bytes key = from_hex(argv[1]), received = from_hex(argv[2]), data = read_input();
    int is_sealing = received.length == 0, length;
    uint8_t tag[16];
    char name[32];
    snprintf(name, sizeof name, "AES-%d-SIV", 4 * (int)key.length);

    EVP_CIPHER_CTX *siv = EVP_CIPHER_CTX_new();
    require(EVP_CipherInit_ex2(siv, EVP_CIPHER_fetch(NULL, name, NULL), key.data, NULL, is_sealing, NULL),
            "a key of 32, 48 or 64 bytes");
    if (!is_sealing)
        require(EVP_CIPHER_CTX_ctrl(siv, EVP_CTRL_AEAD_SET_TAG, (int)received.length, received.data),
                "a tag");
    for (int i = 3; i < argc; i++) {
        Bytes string = from_hex(argv[i]);
        require(EVP_CipherUpdate(siv, NULL, &length, string.data, (int)string.length), "a string");
    }
    require(data.length > 0, "a message");
    if (!EVP_CipherUpdate(siv, data.data, &length, data.data, (int)data.length)) {
        printf("forged");
        return 0;
    }
    if (is_sealing) {
        require(EVP_CIPHER_CTX_ctrl(siv, EVP_CTRL_AEAD_GET_TAG, sizeof tag, tag), "a tag");
        print_hex(tag, sizeof tag);
    }
    print_hex(data.data, data.length);
    return 0;
}
