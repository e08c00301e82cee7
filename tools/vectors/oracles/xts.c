/* Nettle's XTS encryption over AES. Unlike OpenSSL's, it takes AES-192, and a key with equal halves. */
#include "oracle.h"
#include <nettle/aes.h>
#include <nettle/nettle-meta.h>
#include <nettle/xts.h>

int main(int argc, char **argv)
{
    require(argc == 3, "KEY TWEAK");
    Bytes key = from_hex(argv[1]), tweak = from_hex(argv[2]), data = read_input();
    const struct nettle_cipher *aes = key.length == 32   ? &nettle_aes128
                                      : key.length == 48 ? &nettle_aes192
                                                         : &nettle_aes256;
    require(key.length == 2 * aes->key_size, "a key of 32, 48 or 64 bytes");
    require(tweak.length == XTS_BLOCK_SIZE, "a tweak of 16 bytes");

    struct aes256_ctx data_key, tweak_key; /* the largest of the three */
    aes->set_encrypt_key(&data_key, key.data);
    aes->set_encrypt_key(&tweak_key, key.data + aes->key_size);
    xts_encrypt_message(&data_key, &tweak_key, aes->encrypt, tweak.data, data.length, data.data, data.data);
    print_hex(data.data, data.length);
    return 0;
}
