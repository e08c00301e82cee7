/* Nettle's EAX and GCM over AES. Prints the transformed input, then the full tag. */
#include "nettle-aes.h"
#include <nettle/eax.h>
#include <nettle/gcm.h>

int main(int argc, char **argv)
{
    require(argc == 6, "eax|gcm encrypt|decrypt KEY NONCE AAD");
    int encrypting = strcmp(argv[2], "encrypt") == 0;
    Bytes key = from_hex(argv[3]), nonce = from_hex(argv[4]), aad = from_hex(argv[5]), data = read_input();
    struct aes256_ctx cipher;
    nettle_cipher_func *aes = set_aes_key(&cipher, key.data, key.length);
    uint8_t tag[16];

    if (strcmp(argv[1], "eax") == 0) {
        struct eax_key subkeys;
        struct eax_ctx eax;
        eax_set_key(&subkeys, &cipher, aes);
        eax_set_nonce(&eax, &subkeys, &cipher, aes, nonce.length, nonce.data);
        eax_update(&eax, &subkeys, &cipher, aes, aad.length, aad.data);
        (encrypting ? eax_encrypt : eax_decrypt)(&eax, &subkeys, &cipher, aes, data.length, data.data,
                                                 data.data);
        eax_digest(&eax, &subkeys, &cipher, aes, sizeof tag, tag);
    } else {
        struct gcm_key table;
        struct gcm_ctx gcm;
        gcm_set_key(&table, &cipher, aes);
        gcm_set_iv(&gcm, &table, nonce.length, nonce.data);
        gcm_update(&gcm, &table, aad.length, aad.data);
        (encrypting ? gcm_encrypt : gcm_decrypt)(&gcm, &table, &cipher, aes, data.length, data.data,
                                                 data.data);
        gcm_digest(&gcm, &table, &cipher, aes, sizeof tag, tag);
    }
    print_hex(data.data, data.length);
    print_hex(tag, sizeof tag);
    return 0;
}
