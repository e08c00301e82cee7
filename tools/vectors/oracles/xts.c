/* Nettle's XTS encryption over AES. Unlike OpenSSL's, it takes AES-192, and a key with equal halves. */
#include "nettle-aes.h"
#include <nettle/xts.h>

int main(int argc, char **argv)
{
    require(argc == 3, "KEY TWEAK");
    Bytes key = from_hex(argv[1]), tweak = from_hex(argv[2]), data = read_input();
    require(key.length % 2 == 0, "two keys of one length");
    require(tweak.length == XTS_BLOCK_SIZE, "a tweak of 16 bytes");

    struct aes256_ctx data_key, tweak_key;
    size_t half = key.length / 2;
    nettle_cipher_func *aes = set_aes_key(&data_key, key.data, half);
    set_aes_key(&tweak_key, key.data + half, half);
    xts_encrypt_message(&data_key, &tweak_key, aes, tweak.data, data.length, data.data, data.data);
    print_hex(data.data, data.length);
    return 0;
}
