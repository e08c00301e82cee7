/* Nettle's EAX over AES. Prints the transformed input, then the full tag. */
#include "oracle.h"
#include <nettle/aes.h>
#include <nettle/eax.h>
#include <nettle/nettle-meta.h>

int main(int argc, char **argv)
{
    require(argc == 5, "encrypt|decrypt KEY NONCE AAD");
    Bytes key = from_hex(argv[2]), nonce = from_hex(argv[3]), aad = from_hex(argv[4]), data = read_input();
    const struct nettle_cipher *aes = key.length == 16   ? &nettle_aes128
                                      : key.length == 24 ? &nettle_aes192
                                                         : &nettle_aes256;
    require(key.length == aes->key_size, "a key of 16, 24 or 32 bytes");

    struct aes256_ctx cipher; /* the largest of the three */
    struct eax_key subkeys;
    struct eax_ctx eax;
    uint8_t tag[EAX_DIGEST_SIZE];
    aes->set_encrypt_key(&cipher, key.data);
    eax_set_key(&subkeys, &cipher, aes->encrypt);
    eax_set_nonce(&eax, &subkeys, &cipher, aes->encrypt, nonce.length, nonce.data);
    eax_update(&eax, &subkeys, &cipher, aes->encrypt, aad.length, aad.data);
    if (strcmp(argv[1], "encrypt") == 0)
        eax_encrypt(&eax, &subkeys, &cipher, aes->encrypt, data.length, data.data, data.data);
    else
        eax_decrypt(&eax, &subkeys, &cipher, aes->encrypt, data.length, data.data, data.data);
    eax_digest(&eax, &subkeys, &cipher, aes->encrypt, sizeof tag, tag);
    print_hex(data.data, data.length);
    print_hex(tag, sizeof tag);
    return 0;
}
