/* Nettle's UMAC. */
#include "oracle.h"
#include <nettle/umac.h>

#define UMAC(bits)                                                   \
    do {                                                             \
        struct umac##bits##_ctx context;                             \
        umac##bits##_set_key(&context, key.data);                    \
        umac##bits##_set_nonce(&context, nonce.length, nonce.data);  \
        umac##bits##_update(&context, message.length, message.data); \
        umac##bits##_digest(&context, bits / 8, tag);                \
    } while (0)

int main(int argc, char **argv)
{
    require(argc == 4, "KEY NONCE TAG_LENGTH");
    Bytes key = from_hex(argv[1]), nonce = from_hex(argv[2]), message = read_input();
    int tag_length = atoi(argv[3]);
    require(key.length == UMAC_KEY_SIZE, "a 16-byte key");

    uint8_t tag[16];
    if (tag_length == 4)
        UMAC(32);
    else if (tag_length == 8)
        UMAC(64);
    else if (tag_length == 12)
        UMAC(96);
    else if (tag_length == 16)
        UMAC(128);
    else
        require(0, "a tag length of 4, 8, 12 or 16");
    print_hex(tag, (size_t)tag_length);
    return 0;
}
